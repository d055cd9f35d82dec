package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * An alert as Alertmanager sees it.
 *
 * @param first the firing record. It gives the labels, by which Alertmanager knows an alert. A
 *     label that the record lacks gets no default, since that would make it another alert
 * @param last the resolved record, or the firing one again while there is none
 */
record ForwardedAlert(JsonNode first, JsonNode last) {
  private static final List<String> LABELS =
      List.of("id", "type", "stream", "group", "match", "severity", "incident");
  private static final List<String> ANNOTATIONS =
      List.of("summary", "metric", "distance", "threshold", "reason", "superseded_by");

  /** Alertmanager ignores an end that lies in its own future, so an end is dated back by this. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(30);

  String id() {
    return first.path("id").asText();
  }

  boolean isResolved() {
    return resolves(last);
  }

  static boolean resolves(JsonNode alert) {
    return alert.path("status").asText().equals("resolved");
  }

  /**
   * The alert in version 2 of Alertmanager's API.
   *
   * @param lease how long it stays firing unless it is sent again
   */
  ObjectNode toJson(Instant now, Duration lease) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    copy(LABELS, first, json.putObject("labels").put("alertname", "Wasserwatch"));
    copy(ANNOTATIONS, last, json.putObject("annotations"));
    // Event time is a device's word, and Alertmanager refuses an alert that ends before it starts.
    Instant time = Instant.parse(first.path("time").asText());
    Instant past = now.minus(CLOCK_SKEW);
    Instant start = time.isAfter(past) ? past : time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time;
    return json.put("startsAt", start.toString())
        .put("endsAt", (isResolved() ? past : now.plus(lease)).toString());
  }

  private static void copy(List<String> fields, JsonNode from, ObjectNode to) {
    for (String field : fields) {
      if (from.hasNonNull(field)) {
        to.put(field, from.get(field).asText());
      }
    }
  }
}
