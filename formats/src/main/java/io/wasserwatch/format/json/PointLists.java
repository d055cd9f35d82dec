package io.wasserwatch.format.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.text.Times;
import java.time.ZoneOffset;
import java.util.List;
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

  private PointLists() {}

  /**
   * Reads each such series, and returns whether there was any. The rest of the reply is about them.
   */
  static boolean read(JsonNode node, Origin origin, ObservationCollector collector) {
    boolean found = false;
    for (JsonNode child : node) {
      if (node.isObject() && timeIn(child.path(0)) >= 0) {
        series(node, child, origin, collector);
        found = true;
      } else if (node.path("metric").isObject() && timeIn(child) == 0) {
        series(node, List.of(child), origin, collector);
        found = true;
      } else if (child.isObject() || child.path(0).isObject()) {
        found |= read(child, origin, collector);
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

  private static void series(
      JsonNode owner, Iterable<JsonNode> pairs, Origin origin, ObservationCollector collector) {
    SortedMap<String, String> tags = new TreeMap<>();
    for (String key : TAGS) {
      owner.path(key).forEachEntry((tag, value) -> tags.put(tag, value.asText()));
    }
    for (String part : owner.path("scope").asText().split(",", -1)) {
      if (part.indexOf(':') > 0) {
        tags.put(part.substring(0, part.indexOf(':')), part.substring(part.indexOf(':') + 1));
      }
    }
    String name =
        requireNonNullElse(
            tags.remove("__name__"),
            NAMES.stream()
                .map(owner::path)
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .findFirst()
                .orElse(""));
    // Graphite repeats the name and the tags that are in it.
    if (owner.has("target")) {
      tags.clear();
    }
    String series = collector.series(name, tags, 0);
    String stream = series.isEmpty() ? origin.stream() : series;
    int time =
        owner.has("datapoints") && isTime(pairs.iterator().next().path(1))
            ? 1
            : timeIn(pairs.iterator().next());
    for (JsonNode pair : pairs) {
      JsonNode value = pair.path(1 - time);
      collector.part(
          () ->
              collector.reading(
                  stream,
                  collector.groupAmong(tags),
                  Json.time(pair.path(time), collector),
                  value.isNumber()
                      ? value.asDouble()
                      : collector.literals().number(value.asText())));
    }
  }
}
