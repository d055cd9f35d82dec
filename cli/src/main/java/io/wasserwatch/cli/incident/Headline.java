package io.wasserwatch.cli.incident;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Incident;
import java.util.List;
import java.util.Optional;

/** Says in one line where an incident began and what changed, with figures. */
public final class Headline {
  /**
   * For each aspect of a distribution, the field that shows it. The first that changed is told, and
   * a change in a tail hardly moves the mean.
   */
  private static final List<Measure> MEASURES =
      List.of(
          new Measure("upper-tail", "max", "the highest values of "),
          new Measure("lower-tail", "min", "the lowest values of "),
          new Measure("level", "level", ""),
          new Measure("spread", "spread", "the spread of "));

  private record Measure(String aspect, String field, String subject) {}

  private Headline() {}

  /** "frontend: cpu rose from 3 to 95", of the incident's cause. */
  public static String of(Incident<String> incident) {
    return of(incident.cause().first());
  }

  public static String of(AlertRecord<String> alert) {
    String device = alert.device();
    boolean hasDevice = !device.equals(alert.stream());
    String metric =
        alert.stream().startsWith(device + "/")
            ? alert.stream().substring(device.length() + 1)
            : alert.stream();
    return changeOf(JsonAlerts.jsonOf(alert), "%.100s".formatted(metric))
        .map(change -> hasDevice ? "%.100s: %s".formatted(device, change) : change)
        .orElseGet(
            () -> "%.200s: %.300s".formatted(alert.stream(), alert.summary().split(";", -1)[0]));
  }

  /**
   * Empty unless two figures tell the change. The first clause of the alert's sentence then does.
   */
  private static Optional<String> changeOf(JsonNode alert, String metric) {
    List<String> changed = alert.path("changed").valueStream().map(JsonNode::asText).toList();
    if (!alert.path("status").asText().equals("firing") || !alert.path("current").has("median")) {
      return Optional.empty();
    }
    for (Measure measure : MEASURES) {
      double from = alert.path("baseline").path(measure.field()).asDouble();
      double to = alert.path("current").path(measure.field()).asDouble();
      if (changed.contains(measure.aspect()) && from != to) {
        double change = Math.abs(to - from);
        return Optional.of(
            "%s%s %s from %s to %s"
                .formatted(
                    measure.subject(),
                    metric,
                    to > from ? "rose" : "fell",
                    Figures.resolving(from, change),
                    Figures.resolving(to, change)));
      }
    }
    return Optional.empty();
  }
}
