package io.wasserwatch.format.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.prometheus.PrometheusSeries;
import io.wasserwatch.format.text.Times;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Series as the query APIs of Prometheus, Graphite and Datadog return them: anywhere in a reply, an
 * object with labels and a list of pairs of a time and a value, in either order.
 */
final class PointLists {
  /** In the order of preference. */
  private static final List<String> NAMES =
      List.of("target", "metric", "name", "label", "series", "stream", "id");

  private static final List<String> TAGS = List.of("metric", "labels", "tags", "scope");

  private final ObservationCollector collector;
  private final PrometheusSeries prometheus;

  PointLists(ObservationCollector collector) {
    this.collector = collector;
    prometheus = new PrometheusSeries(collector);
  }

  /**
   * Reads each such series, and returns whether there was any. The rest of the reply is about them.
   */
  boolean read(JsonNode record, Origin origin) {
    // Adapters for Prometheus's remote write send one sample to a record.
    if (record.path("labels").has(PrometheusSeries.NAME)
        && record.has("value")
        && record.has("timestamp")) {
      JsonNode pair =
          JsonNodeFactory.instance
              .arrayNode()
              .add(record.path("timestamp"))
              .add(record.path("value"));
      series(record, List.of(pair), origin);
      prometheus.gather();
      return true;
    }
    try {
      return search(record, origin);
    } finally {
      prometheus.flush();
    }
  }

  private boolean search(JsonNode node, Origin origin) {
    boolean found = false;
    for (JsonNode child : node) {
      if (node.isObject() && timeIn(child.path(0)) >= 0) {
        series(node, child, origin);
        found = true;
      } else if (node.path("metric").isObject() && timeIn(child) == 0) {
        series(node, List.of(child), origin);
        found = true;
      } else if (child.isObject() || child.path(0).isObject()) {
        found |= search(child, origin);
      }
    }
    return found;
  }

  /**
   * The place of the time in a pair, or −1 if it is no pair with one. A value may look like a time
   * too.
   */
  private static int timeIn(JsonNode pair) {
    return !pair.isArray() || pair.size() != 2
        ? -1
        : isTime(pair.get(0)) ? 0 : isTime(pair.get(1)) ? 1 : -1;
  }

  private static boolean isTime(JsonNode node) {
    long time =
        node.isNumber()
            ? Times.ofEpoch(node.asDouble())
            : Times.ofIso(node.asText(), ZoneOffset.UTC);
    return node.isNumber() ? time > 9e11 && time < 4e12 : time != Times.NONE;
  }

  private void series(JsonNode owner, Iterable<JsonNode> pairs, Origin origin) {
    SortedMap<String, String> tags = new TreeMap<>();
    for (String key : TAGS) {
      owner.path(key).forEachEntry((tag, value) -> tags.put(tag, value.asText()));
    }
    for (String part : owner.path("scope").asText().split(",", -1)) {
      if (part.indexOf(':') > 0) {
        tags.put(part.substring(0, part.indexOf(':')), part.substring(part.indexOf(':') + 1));
      }
    }
    boolean isPrometheus = tags.containsKey(PrometheusSeries.NAME);
    String name =
        NAMES.stream()
            .map(key -> owner.path(key).textValue())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("");
    String metric = requireNonNullElse(tags.remove(PrometheusSeries.NAME), name);
    // Graphite repeats the name and the tags that are in it.
    if (owner.has("target")) {
      tags.clear();
    }
    String series = collector.series(metric, tags, 0);
    String stream = series.isEmpty() ? origin.stream() : series;
    int time =
        owner.has("datapoints") && isTime(pairs.iterator().next().path(1))
            ? 1
            : Math.max(0, timeIn(pairs.iterator().next()));
    for (JsonNode pair : pairs) {
      JsonNode value = pair.path(1 - time);
      if (value.isContainerNode()) {
        String why =
            "a native histogram or another object is not read; query its buckets or a quantile";
        collector.reject(new Rejection(Cause.VALUE, why).of(stream));
        continue;
      }
      collector.part(
          () -> {
            long at = collector.literals().time(pair.path(time));
            double number = collector.literals().number(value);
            if (isPrometheus) {
              prometheus.add(metric, tags, at, number);
            } else {
              collector.reading(stream, collector.groupAmong(tags), at, number);
            }
          });
    }
  }
}
