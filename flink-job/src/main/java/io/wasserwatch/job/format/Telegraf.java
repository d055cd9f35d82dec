package io.wasserwatch.job.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.job.format.DeadLetter.Cause;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Telegraf's JSON: one metric, or a batch of them. */
final class Telegraf {
  private Telegraf() {}

  static boolean resembles(JsonNode record) {
    return isMetric(record) || isMetric(record.path("metrics").path(0));
  }

  private static boolean isMetric(JsonNode node) {
    return node.path("name").isTextual() && node.path("fields").isObject();
  }

  static void read(JsonNode record, Origin origin, Gatherer gatherer) {
    for (JsonNode metric :
        record.path("metrics").isArray() ? record.path("metrics") : List.of(record)) {
      gatherer.part(() -> metric(metric, origin, gatherer));
    }
  }

  private static void metric(JsonNode metric, Origin origin, Gatherer gatherer) {
    if (!isMetric(metric)) {
      throw new Rejection(Cause.SYNTAX, "a Telegraf metric needs \"name\" and \"fields\"");
    }
    SortedMap<String, String> tags = new TreeMap<>();
    metric.path("tags").forEachEntry((key, value) -> tags.put(key, value.asText()));
    String series = SeriesName.of(metric.path("name").asText(), tags);
    String group = gatherer.groupAmong(tags);
    long time =
        metric.hasNonNull("timestamp")
            ? Json.time(metric.path("timestamp"), gatherer)
            : origin.time();
    metric
        .path("fields")
        .forEachEntry(
            (field, value) -> {
              if (value.isNumber() || value.isNull()) {
                gatherer.field(series, field, group, time, value.asDouble(Double.NaN));
              }
            });
  }
}
