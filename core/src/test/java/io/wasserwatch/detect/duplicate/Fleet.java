package io.wasserwatch.detect.duplicate;

import io.wasserwatch.bytes.Reread;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.QuantileSketch;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import io.wasserwatch.window.Window;
import io.wasserwatch.window.WindowSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** The near-duplicate chain, wired as the job wires it, with all state stored between windows. */
final class Fleet {
  static final long MINUTE = 60_000;
  static final Radius FIVE_PERCENT = new Radius(0.05, true);
  static final Metric W2 = Metric.wasserstein(2);

  private final MatchRule rule;
  private final Map<String, List<Window>> streams = new TreeMap<>();

  Fleet(MatchRule rule) {
    this.rule = rule;
  }

  static MatchRule rule(Metric metric, Radius radius, int confirm, long horizon) {
    return new MatchRule(metric, Cells.of(metric, 64), radius, 0.99, confirm, horizon);
  }

  static Window window(String stream, long minute, UnitFunction function) {
    WindowSpec spec = function instanceof Curve ? WindowSpec.CURVE : WindowSpec.RECORD;
    return new Window(
        new Series(stream, "", spec),
        minute,
        new Span(
            minute * MINUTE,
            minute * MINUTE,
            function instanceof QuantileFunction sample ? sample.count() : 1),
        function);
  }

  static double[] normal(Random random, int size, double mean, double spread) {
    return DoubleStream.generate(() -> mean + spread * random.nextGaussian()).limit(size).toArray();
  }

  void add(String stream, long minute, double... samples) {
    add(window(stream, minute, QuantileSketch.of(samples).quantiles()));
  }

  void add(Window window) {
    streams.computeIfAbsent(window.stream(), name -> new ArrayList<>()).add(window);
  }

  List<Alert> alerts() {
    return alerts(Long.MAX_VALUE);
  }

  List<Alert> alerts(long forgetAfter) {
    Map<String, List<Comparison>> proposals = proposals();
    List<Alert> alerts = new ArrayList<>();
    for (List<Window> windows : streams.values()) {
      WatchList list = new WatchList();
      DuplicateDetector detector = new DuplicateDetector();
      for (Window window : windows) {
        Optional<Comparison> proposed =
            WatchList.choose(window, proposals.getOrDefault(window.stream(), List.of()));
        Round round = list.next(window, proposed.map(Comparison::partner).orElse(null), rule);
        List<Comparison> comparisons =
            round.watched().stream()
                .flatMap(
                    one -> Comparison.between(window, streams.get(one.partner()), rule).stream())
                .map(one -> Reread.of(one, Comparison::writeTo, Comparison::readFrom))
                .toList();
        detector.observe(
            Reread.of(round, Round::writeTo, Round::readFrom),
            comparisons,
            rule,
            forgetAfter,
            alerts::add);
        list = Reread.of(list, WatchList::writeTo, WatchList::readFrom);
        detector =
            Reread.versioned(detector, DuplicateDetector::writeTo, DuplicateDetector::readFrom);
      }
    }
    return alerts;
  }

  static long[] routes(Window window, MatchRule rule) {
    return Routes.of(new Specimen(window, rule)).stream().mapToLong(Route::key).toArray();
  }

  record Entrant(Route route, Gist gist, Window window) implements Shortlist.Entrant {}

  /** The windows, as if one route held them all. */
  static List<Entrant> entrants(List<Window> windows, MatchRule rule) {
    return windows.stream()
        .map(window -> new Entrant(Route.unbounded(0), Gist.of(new Specimen(window, rule)), window))
        .toList();
  }

  private Map<String, List<Comparison>> proposals() {
    Map<Route, Map<Long, List<Entrant>>> routes = new HashMap<>();
    for (Window window : streams.values().stream().flatMap(List::stream).toList()) {
      Specimen specimen = new Specimen(window, rule);
      for (Route route : Routes.of(specimen)) {
        routes
            .computeIfAbsent(route, k -> new HashMap<>())
            .computeIfAbsent(rule.slotOf(window.closesAt()), slot -> new ArrayList<>())
            .add(new Entrant(route, Gist.of(specimen), window));
      }
    }
    Map<String, List<Comparison>> proposals = new HashMap<>();
    for (Map<Long, List<Entrant>> slots : routes.values()) {
      for (long slot : slots.keySet()) {
        List<Entrant> around =
            Arrays.stream(rule.slotsAround(slot))
                .boxed()
                .flatMap(s -> slots.getOrDefault(s, List.of()).stream())
                .toList();
        Matcher.match(
            around,
            slot,
            rule,
            (window, found) ->
                proposals.computeIfAbsent(window.stream(), name -> new ArrayList<>()).add(found));
      }
    }
    return proposals;
  }
}
