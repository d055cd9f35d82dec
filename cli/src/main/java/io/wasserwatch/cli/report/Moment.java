package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Optional;

/** A stream's window that ends at a time, or nearest to it. */
record Moment(String stream, long time) {
  /** The window that raised an alert; for a device, that of its first sensor. */
  static Moment own(JsonNode alert) {
    return new Moment(
        alert.at("/sensors/0/stream").asText(alert.path("stream").asText()),
        millis(alert.at("/window/end")));
  }

  /**
   * The window that it was measured against: a match's, a neighbour's or an earlier one. For a
   * device, its second sensor's.
   */
  static Optional<Moment> other(JsonNode alert) {
    if (alert.has("match_window")) {
      return Optional.of(
          new Moment(
              alert.path("match").asText(alert.path("stream").asText()),
              millis(alert.at("/match_window/end"))));
    }
    return Optional.ofNullable(
            alert.path("nearest").asText(alert.at("/sensors/1/stream").textValue()))
        .map(stream -> new Moment(stream, own(alert).time()));
  }

  static long millis(JsonNode time) {
    return Instant.parse(time.asText()).toEpochMilli();
  }
}
