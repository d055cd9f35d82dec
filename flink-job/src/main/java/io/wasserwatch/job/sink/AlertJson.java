package io.wasserwatch.job.sink;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Span;
import java.time.Instant;

/** An alert as the one line of JSON that consumers read. */
public final class AlertJson {
  private static final int SCHEMA = 1;

  private AlertJson() {}

  public static ObjectNode of(Alert alert) {
    boolean firing = alert.status() == Alert.Status.FIRING;
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("schema", SCHEMA)
        .put("id", alert.id())
        .put("type", alert.type().label())
        .put("status", firing ? "firing" : "resolved");
    if (!firing) {
      json.put("reason", alert.status().label());
    }
    if (alert.supersededBy() != null) {
      json.put("superseded_by", alert.supersededBy());
    }
    json.put("severity", alert.rating().severity().label())
        .put("incident", alert.incident())
        .put("stream", alert.stream());
    if (!alert.group().isEmpty()) {
      json.put("group", alert.group());
    }
    if (alert.match() != null) {
      json.put("match", alert.match());
    }
    Alert.Evidence evidence = alert.evidence();
    json.put("time", time(alert.time()));
    json.set("window", window(evidence.window()));
    DetailJson.add(alert, json);
    json.put("metric", evidence.metric())
        .put("distance", evidence.distance())
        .put("threshold", evidence.threshold())
        .put("summary", alert.summary());
    if (evidence.explanation() != null) {
      json.setAll(ExplanationJson.of(evidence.explanation()));
    }
    Alert.SeenBefore seen = alert.rating().seenBefore();
    if (seen != null) {
      json.putObject("seen_before")
          .put("count", seen.count())
          .put("last", seen.last() == null ? null : time(seen.last()));
    }
    return json;
  }

  public static ObjectNode window(Span span) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("start", time(span.start()))
        .put("end", time(span.end()))
        .put("samples", span.samples());
  }

  /** ISO 8601 in UTC, with milliseconds only where there are any. */
  public static String time(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }
}
