package io.wasserwatch.job.sink;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Profile;

/** The fields that say what changed. A drift alert has all of them, firing or resolved. */
final class ExplanationJson {
  private ExplanationJson() {}

  static ObjectNode of(Explanation explanation) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode changed = json.putArray("changed");
    explanation.changed().forEach(aspect -> changed.add(aspect.label()));
    Explanation.Stretch where = explanation.where();
    if (where != null) {
      json.putObject("where")
          .put("from", where.from())
          .put("to", where.to())
          .put("peak", where.peak());
    } else if (explanation.current().isCurve()) {
      json.putNull("where");
    }
    json.set("baseline", profile(explanation.baseline()));
    json.set("current", profile(explanation.current()));
    Explanation.Resemblance resembles = explanation.resembles();
    return json.put("resembles", resembles == null ? null : resembles.name())
        .put("resembles_distance", resembles == null ? null : resembles.distance());
  }

  static ObjectNode profile(Profile profile) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("level", profile.level()).put("spread", profile.spread());
    if (profile.isCurve()) {
      profile.places().forEach(json.putArray("x")::add);
      profile.values().forEach(json.putArray("y")::add);
    } else {
      for (int i = 0; i < profile.values().size(); i++) {
        json.put(quantileName(profile.places().get(i)), profile.values().get(i));
      }
    }
    return json;
  }

  private static String quantileName(double probability) {
    int percent = (int) Math.round(100 * probability);
    return switch (percent) {
      case 0 -> "min";
      case 50 -> "median";
      case 100 -> "max";
      default -> (percent < 10 ? "p0" : "p") + percent;
    };
  }
}
