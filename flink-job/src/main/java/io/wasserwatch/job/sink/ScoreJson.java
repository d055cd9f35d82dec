package io.wasserwatch.job.sink;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.Profile;
import io.wasserwatch.detect.drift.Score;
import java.util.Map;

/** A score as the one line of JSON that dashboards read. */
public final class ScoreJson {
  private static final int SCHEMA = 1;

  /** The quantiles that a score carries, by their probability. */
  private static final Map<Double, String> QUANTILES =
      Map.of(
          0.0, "min", 0.05, "p05", 0.25, "p25", 0.5, "median", 0.75, "p75", 0.95, "p95", 1.0,
          "max");

  private ScoreJson() {}

  public static ObjectNode of(Score score) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("schema", SCHEMA).put("stream", score.stream());
    if (!score.group().isEmpty()) {
      json.put("group", score.group());
    }
    json.put("time", AlertJson.time(score.window().end()));
    json.set("window", AlertJson.window(score.window()));
    json.put("state", score.state().label()).put("metric", score.metric());
    if (score.distance() != null) {
      json.put("distance", score.distance()).put("threshold", score.threshold());
    }
    Profile profile = score.profile();
    json.put("level", profile.level()).put("spread", profile.spread());
    for (int i = 0; !profile.isCurve() && i < profile.values().size(); i++) {
      String name = QUANTILES.get(profile.places().get(i));
      if (name != null) {
        json.put(name, profile.values().get(i));
      }
    }
    return json;
  }
}
