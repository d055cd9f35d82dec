package io.wasserwatch.cli.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.incident.Evaluation;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.format.label.IncidentLabel;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The labels that fit the data, and the alerts of each combination counted against them. */
final class Scoresheet {
  private static final int WARNINGS_SHOWN = 10;
  private static final int CHARTS_OF_A_MISS = 3;

  private final Map<String, TrialRuns.Range> streams;
  private final List<IncidentLabel> labels = new ArrayList<>();
  private final double streamDays;

  /** One combination's counts: of all alerts, and of those above {@code info}. */
  record Counts(Combination combination, Evaluation all, Evaluation paging) {}

  /** Leaves out, and names, each label that no alert could find. */
  Scoresheet(List<IncidentLabel> given, Map<String, TrialRuns.Range> streams, Terminal terminal) {
    this.streams = new TreeMap<>(streams);
    streamDays =
        streams.values().stream()
                .mapToDouble(range -> (double) (range.last() - range.first()))
                .sum()
            / Times.DAY;
    List<IncidentLabel> leftOut = new ArrayList<>();
    given.forEach(label -> (streamsOf(label).findAny().isPresent() ? labels : leftOut).add(label));
    leftOut.stream()
        .limit(WARNINGS_SHOWN)
        .forEach(label -> terminal.warn(label.source() + " is not counted: " + whyNot(label)));
    if (leftOut.size() > WARNINGS_SHOWN) {
      terminal.warn(Words.count(leftOut.size() - WARNINGS_SHOWN, "more label") + " not counted.");
    }
  }

  /** A label after a stream's last record may be about its silence, so all streams' time counts. */
  private Stream<String> streamsOf(IncidentLabel label) {
    return streams.values().stream().noneMatch(range -> label.start() <= range.last())
        ? Stream.empty()
        : streams.entrySet().stream()
            .filter(stream -> label.end() >= stream.getValue().first())
            .map(Map.Entry::getKey)
            .filter(label.streams()::matches);
  }

  private String whyNot(IncidentLabel label) {
    String name = Quote.of(label.streams().pattern());
    return streams.entrySet().stream()
        .filter(stream -> label.streams().matches(stream.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .map(
            range ->
                "%s at %s lies outside the data, which goes from %s to %s (UTC)"
                    .formatted(
                        name,
                        TimePhrases.moment(label.start()),
                        TimePhrases.moment(range.first()),
                        TimePhrases.moment(range.last())))
        .orElseGet(
            () ->
                name
                    + " fits no stream; the streams are "
                    + Words.some(List.copyOf(streams.keySet()), 3));
  }

  Counts count(Combination combination, List<Alert> alerts) {
    return new Counts(
        combination,
        count(alerts.stream()),
        count(alerts.stream().filter(alert -> alert.rating().severity() != Alert.Severity.INFO)));
  }

  private Evaluation count(Stream<Alert> alerts) {
    return Evaluation.of(
        labels.stream()
            .map(
                label -> new Evaluation.Label(label.streams()::matches, label.start(), label.end()))
            .toList(),
        alerts.map(this::firing).toList());
  }

  /** A copy is also about its match, and joint drift about the sensors that explain it. */
  private Evaluation.Firing firing(Alert alert) {
    List<String> names = new ArrayList<>(List.of(alert.stream()));
    Optional.ofNullable(alert.match()).ifPresent(names::add);
    if (alert.evidence().detail() instanceof Detail.Sensors sensors) {
      sensors.ranked().forEach(sensor -> names.add(sensor.stream()));
    }
    Span span = alert.evidence().window();
    long window = Math.max(alert.rating().windowMillis(), span.end() - span.start());
    TrialRuns.Range range = streams.get(alert.stream());
    if (window == 0 && range != null) {
      window = (range.last() - range.first()) / Math.max(1, range.records() - 1);
    }
    return new Evaluation.Firing(alert.id(), names, alert.time(), window);
  }

  private double perStreamDay(Evaluation counts) {
    return streamDays == 0 ? 0 : counts.falseAlerts().size() / streamDays;
  }

  ObjectNode toJson(Counts counts) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    counts.combination().tried().forEach(json.putObject("options")::put);
    json.put("incidents", labels.size());
    addTo(json, counts.all());
    addTo(json.putObject("above_info"), counts.paging());
    return json;
  }

  private void addTo(ObjectNode json, Evaluation counts) {
    OptionalDouble delay = counts.medianDelay();
    json.put("found", counts.found())
        .put("false_alerts", counts.falseAlerts().size())
        .put("false_alerts_per_stream_day", perStreamDay(counts))
        .put(
            "median_delay_seconds",
            delay.isPresent() ? Double.valueOf(delay.getAsDouble() / 1e3) : null);
  }

  Table toTable(List<Counts> all) {
    Table table =
        new Table(
            "options",
            "found",
            "false",
            "a stream and day",
            "median delay",
            "above info: found",
            "false");
    for (Counts counts : all) {
      OptionalDouble delay = counts.all().medianDelay();
      table.add(
          counts.combination().flags(),
          counts.all().found() + " of " + labels.size(),
          Words.number(counts.all().falseAlerts().size()),
          Figures.of(perStreamDay(counts.all())),
          delay.isPresent() ? TimePhrases.duration(Math.round(delay.getAsDouble())) : "-",
          Words.number(counts.paging().found()),
          Words.number(counts.paging().falseAlerts().size()));
    }
    return table;
  }

  /** What the report shows: the type {@code Evaluation} in {@code types.d.ts}. */
  ObjectNode forReport(Counts counts) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("options", counts.combination().flags()).put("incidents", labels.size());
    counts.all().falseAlerts().stream()
        .map(Evaluation.Firing::id)
        .forEach(json.putArray("falseAlerts")::add);
    ArrayNode misses = json.putArray("misses");
    for (int i = 0; i < labels.size(); i++) {
      IncidentLabel label = labels.get(i);
      if (counts.all().delays().get(i).isEmpty()) {
        ObjectNode miss =
            misses
                .addObject()
                .put("label", label.streams().pattern())
                .put("start", label.start())
                .put("end", label.end());
        streamsOf(label).limit(CHARTS_OF_A_MISS).forEach(miss.putArray("streams")::add);
      }
    }
    return json;
  }
}
