package io.wasserwatch.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Locale;

/** An alert as one line for a person. */
final class AlertText {
  private AlertText() {}

  static String of(JsonNode alert) {
    boolean firing = alert.path("status").asText().equals("firing");
    String event =
        firing
            ? alert.path("type").asText().toUpperCase(Locale.ROOT)
            : "  " + (alert.has("superseded_by") ? "superseded" : alert.path("reason").asText());
    return Terminal.plain(
        String.format(
            "%s  %-14s  %-8s  %s: %s",
            Words.time(Instant.parse(alert.path("time").asText())),
            event,
            firing ? alert.path("severity").asText() : "",
            alert.path("stream").asText(),
            alert.path("summary").asText()));
  }
}
