package io.wasserwatch.job.sink;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.drift.Score;
import java.util.HexFormat;

/** A score as the one line of JSON that dashboards read. */
public final class ScoreJson {
  private static final int SCHEMA = 1;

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
    if (score.p() != null) {
      json.put("p", score.p());
    }
    json.set("current", ExplanationJson.profile(score.profile()));
    ArrayNode buckets = json.putArray("buckets");
    score.buckets().forEach(key -> buckets.add(HexFormat.of().toHexDigits(key)));
    return json;
  }
}
