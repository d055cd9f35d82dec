package io.wasserwatch.detect.outlier;

import io.wasserwatch.bytes.Reread;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import io.wasserwatch.window.Window;
import io.wasserwatch.window.WindowSpec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The outlier chain, wired as the job wires it, with all state stored between windows. */
final class Group {
  static final long MINUTE = 60_000;

  private final OutlierRule rule;
  private final Map<String, Company> companies = new HashMap<>();
  private final Map<String, OutlierDetector> detectors = new HashMap<>();
  private long minute;

  final List<Alert> alerts = new ArrayList<>();

  /** Loses every sighting, as if all hashes had missed. */
  boolean blind;

  int largestKey;
  int sweeps;

  Group(Metric metric) {
    this(metric, 0);
  }

  Group(Metric metric, long acceptAfterMillis) {
    rule =
        new OutlierRule(
            new MatchRule(metric, Cells.of(metric, 64), OutlierRule.CLOSE, 0.99, 2, 0),
            8,
            0,
            24,
            acceptAfterMillis);
  }

  /** Runs for some minutes, with the window that each stream's number gives. */
  void run(int minutes, int streams, IntFunction<UnitFunction> source) {
    for (int i = 0; i < minutes; i++) {
      List<Window> windows = new ArrayList<>();
      for (int stream = 0; stream < streams; stream++) {
        UnitFunction function = source.apply(stream);
        long samples = function instanceof QuantileFunction sample ? sample.count() : 100;
        Series series = new Series("s" + stream, "", WindowSpec.ofMillis(MINUTE));
        windows.add(
            new Window(
                series,
                minute,
                new Span(minute * MINUTE, (minute + 1) * MINUTE, samples),
                function));
      }
      minute++;
      judge(windows);
    }
  }

  private void judge(List<Window> windows) {
    Map<Long, List<Window>> shards =
        windows.stream().collect(Collectors.groupingBy(w -> Scout.shardOf(w, rule)));
    Map<String, List<Sighting>> sightings = blind ? Map.of() : sight(shards.values());
    List<Inquiry> inquiries = new ArrayList<>();
    for (Window window : windows) {
      Company company = companies.getOrDefault(window.stream(), new Company());
      company
          .next(window, sightings.getOrDefault(window.stream(), List.of()), rule)
          .ifPresent(
              inquiry -> inquiries.add(Reread.of(inquiry, Inquiry::writeTo, Inquiry::readFrom)));
      companies.put(
          window.stream(), Reread.versioned(company, Company::writeTo, Company::readFrom));
    }
    List<Inquiry> asked = inquiries.stream().filter(Inquiry::needsSweep).toList();
    sweeps += asked.size();
    Map<String, List<Answer>> answers = new HashMap<>();
    for (List<Window> shard : asked.isEmpty() ? List.<List<Window>>of() : shards.values()) {
      Sweep.answer(
          asked,
          shard,
          rule,
          (window, answer) ->
              answers
                  .computeIfAbsent(window.stream(), name -> new ArrayList<>())
                  .add(Reread.of(answer, Answer::writeTo, Answer::readFrom)));
    }
    for (Inquiry inquiry : inquiries) {
      String stream = inquiry.window().stream();
      OutlierDetector detector = detectors.getOrDefault(stream, new OutlierDetector());
      detector.observe(inquiry, answers.getOrDefault(stream, List.of()), rule, alerts::add);
      detectors.put(
          stream, Reread.versioned(detector, OutlierDetector::writeTo, OutlierDetector::readFrom));
    }
  }

  private Map<String, List<Sighting>> sight(Collection<List<Window>> shards) {
    Map<String, List<Sighting>> sightings = new HashMap<>();
    BiConsumer<Window, Sighting> sighted =
        (window, found) ->
            sightings.computeIfAbsent(window.stream(), name -> new ArrayList<>()).add(found);
    Map<Long, List<Window>> routes = new HashMap<>();
    for (List<Window> shard : shards) {
      largestKey = Math.max(largestKey, shard.size());
      Scout.spread(
          shard,
          rule,
          (window, route) -> routes.computeIfAbsent(route, key -> new ArrayList<>()).add(window),
          sighted);
    }
    for (List<Window> route : routes.values()) {
      largestKey = Math.max(largestKey, route.size());
      Scout.meet(route, minute * MINUTE, rule, sighted);
    }
    return sightings;
  }
}
