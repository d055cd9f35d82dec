package io.wasserwatch.format.telegraf;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.text.Quality;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Telegraf's JSON: one metric, or a batch of them. */
public final class Telegraf {
  private Telegraf() {}

  public static boolean resembles(JsonNode record) {
    return isMetric(record) || isMetric(record.path("metrics").path(0));
  }

  private static boolean isMetric(JsonNode node) {
    return node.path("name").isTextual() && node.path("fields").isObject();
  }

  public static void read(JsonNode record, Origin origin, ObservationCollector collector) {
    for (JsonNode metric :
        record.path("metrics").isArray() ? record.path("metrics") : List.of(record)) {
      collector.part(() -> metric(metric, origin, collector));
    }
  }

  private static void metric(JsonNode metric, Origin origin, ObservationCollector collector) {
    if (!isMetric(metric)) {
      throw new Rejection(Cause.SYNTAX, "a Telegraf metric needs \"name\" and \"fields\"");
    }
    SortedMap<String, String> tags = new TreeMap<>();
    metric.path("tags").forEachEntry((key, value) -> tags.put(key, value.asText()));
    String series = collector.series(metric.path("name").asText(), tags, 0);
    String group = collector.groupAmong(tags);
    long time =
        metric.hasNonNull("timestamp")
            ? Json.time(metric.path("timestamp"), collector)
            : origin.time();
    boolean isBad =
        Quality.saysBad(
            Quality.TELEGRAF_FIELD,
            metric.path("fields").path(Quality.TELEGRAF_FIELD).asText(),
            false);
    metric
        .path("fields")
        .forEachEntry(
            (field, value) -> {
              if (value.isNumber() || value.isNull()) {
                collector.field(
                    series, field, group, time, isBad ? Double.NaN : value.asDouble(Double.NaN));
              } else if (value.isBoolean()) {
                collector.truth(series, field, group, time, value.asBoolean());
              }
            });
  }
}
