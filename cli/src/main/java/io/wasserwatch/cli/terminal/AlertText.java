package io.wasserwatch.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Incident;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Alerts and incidents as lines for a person. */
public final class AlertText {
  private static final int WORST_STREAMS = 2;

  private AlertText() {}

  public static String of(JsonNode alert) {
    boolean firing = alert.path("status").asText().equals("firing");
    String event =
        firing
            ? alert.path("type").asText().toUpperCase(Locale.ROOT)
            : "  " + (alert.has("superseded_by") ? "superseded" : alert.path("reason").asText());
    return line(
        Instant.parse(alert.path("time").asText()),
        event,
        firing ? alert.path("severity").asText() : "",
        alert.path("stream").asText() + ": " + alert.path("summary").asText());
  }

  /** An incident's size, and its worst streams. */
  public static List<String> entry(Incident<String> incident, boolean again) {
    List<String> lines = new ArrayList<>();
    Instant time = again ? incident.latest() : incident.start();
    String type = incident.type().toUpperCase(Locale.ROOT);
    String title = (again ? "now " : "") + incident.title();
    String colon = incident.streams() > WORST_STREAMS ? "; the worst:" : ":";
    lines.add(line(time, type, incident.severity().label(), title + colon));
    for (AlertRecord<?> alert : incident.leading(WORST_STREAMS)) {
      String when = alert.time().equals(time) ? "" : " (" + Words.time(alert.time()) + ")";
      lines.add(Terminal.plain(" ".repeat(23) + alert.stream() + ": " + alert.summary() + when));
    }
    return lines;
  }

  static String end(Incident<String> incident) {
    return line(
        incident.latest(),
        "  ended",
        "",
        incident.title() + ", after " + TimePhrases.duration(incident.duration().toMillis()));
  }

  private static String line(Instant time, String event, String severity, String text) {
    return Terminal.plain(
        String.format("%s  %-14s  %-8s  %s", Words.time(time), event, severity, text));
  }
}
