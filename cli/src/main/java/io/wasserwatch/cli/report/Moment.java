package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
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
   * The window that it was measured against: a match's or an earlier one. For a device, its second
   * sensor's.
   */
  static Optional<Moment> other(JsonNode alert) {
    if (alert.has("match_window")) {
      return Optional.of(
          new Moment(
              alert.path("match").asText(alert.path("stream").asText()),
              millis(alert.at("/match_window/end"))));
    }
    return Optional.ofNullable(alert.at("/sensors/1/stream").textValue())
        .map(stream -> new Moment(stream, own(alert).time()));
  }

  /** All windows that are drawn for an alert: those two, and an outlier's typical peers'. */
  static List<Moment> all(JsonNode alert) {
    Moment own = own(alert);
    List<Moment> all = new ArrayList<>(List.of(own));
    other(alert).ifPresent(all::add);
    alert
        .path("typical_peers")
        .forEach(peer -> all.add(new Moment(peer.path("stream").asText(), own.time())));
    return all;
  }

  static long millis(JsonNode time) {
    return Instant.parse(time.asText()).toEpochMilli();
  }
}
