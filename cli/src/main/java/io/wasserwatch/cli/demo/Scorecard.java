package io.wasserwatch.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.job.option.parser.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What was planted, beside what was found. */
final class Scorecard {
  private Scorecard() {}

  static void print(List<JsonNode> alerts, Instant start, Consumer<String> lines) {
    List<JsonNode> unplanned = new ArrayList<>(alerts);
    unplanned.removeIf(alert -> !alert.path("status").asText().equals("firing"));
    Table table = new Table("planted", "in", "at (UTC)", "found");
    for (Fault fault : Waterworks.FAULTS) {
      Instant began = start.plusSeconds(fault.second());
      List<JsonNode> own =
          unplanned.stream()
              .filter(alert -> alert.path("stream").asText().equals(fault.stream()))
              .filter(alert -> alert.path("type").asText().equals(fault.expected().label()))
              .filter(alert -> !AlertFeed.timeOf(alert).isBefore(began))
              .toList();
      own.forEach(
          planted ->
              unplanned.removeIf(alert -> alert.path("incident").equals(planted.path("incident"))));
      String found =
          own.isEmpty()
              ? "NOT FOUND"
              : fault.expected().label()
                  + ", after "
                  + Values.duration(
                      Duration.between(began, AlertFeed.timeOf(own.get(0))).toMillis());
      table.add(
          fault.what(), fault.stream(), Words.time(began).substring("2026-01-01 ".length()), found);
    }
    lines.accept("");
    table.print(lines);
    lines.accept("");
    lines.accept("Alerts for which nothing was planted: " + unplanned.size() + ".");
  }
}
