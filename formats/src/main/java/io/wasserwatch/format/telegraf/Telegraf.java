package io.wasserwatch.format.telegraf;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.Quality;
import java.util.List;
import java.util.Map;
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
    JsonNode stamp = metric.path("timestamp");
    long time = metric.hasNonNull("timestamp") ? collector.literals().time(stamp) : origin.time();
    String quality = metric.path("fields").path(Quality.TELEGRAF_FIELD).asText();
    boolean isBad = Quality.saysBad(Quality.TELEGRAF_FIELD, quality, false);
    for (Map.Entry<String, JsonNode> field : metric.path("fields").properties()) {
      JsonNode value = field.getValue();
      if (value.isNumber() || value.isNull()) {
        double number = isBad ? Double.NaN : value.asDouble(Double.NaN);
        collector.field(series, field.getKey(), group, time, number);
      } else if (value.isBoolean()) {
        collector.truth(series, field.getKey(), group, time, value.asBoolean());
      }
    }
  }
}
