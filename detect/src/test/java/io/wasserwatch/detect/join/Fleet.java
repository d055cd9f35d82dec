package io.wasserwatch.detect.join;

import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.QuantileSketch;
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
public final class Fleet {
  public static final long MINUTE = 60_000;
  public static final Radius FIVE_PERCENT = new Radius(0.05, true);
  public static final Metric W2 = Metric.wasserstein(2);

  private final MatchRule rule;
  private final Map<String, List<EmbeddedWindow>> streams = new TreeMap<>();

  public Fleet(MatchRule rule) {
    this.rule = rule;
  }

  public static MatchRule rule(Metric metric, Radius radius, int confirm, long horizon) {
    return new MatchRule(metric, Cells.of(metric, 64), radius, 0.99, confirm, horizon);
  }

  public static Window window(String stream, long minute, UnitFunction function) {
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

  public static double[] normal(Random random, int size, double mean, double spread) {
    return DoubleStream.generate(() -> mean + spread * random.nextGaussian()).limit(size).toArray();
  }

  public void add(String stream, long minute, double... samples) {
    add(window(stream, minute, QuantileSketch.of(samples).quantiles()));
  }

  public void add(Window window) {
    streams
        .computeIfAbsent(window.stream(), name -> new ArrayList<>())
        .add(
            Reread.of(
                EmbeddedWindow.of(window, rule.metric()),
                EmbeddedWindow::writeTo,
                EmbeddedWindow::readFrom));
  }

  public List<Alert> alerts() {
    return alerts(Long.MAX_VALUE);
  }

  List<Alert> alerts(long forgetAfter) {
    Map<String, List<Comparison>> proposals = proposals();
    List<Alert> alerts = new ArrayList<>();
    for (List<EmbeddedWindow> windows : streams.values()) {
      WatchList list = new WatchList();
      DuplicateState state = new DuplicateState();
      for (EmbeddedWindow window : windows) {
        Optional<Comparison> proposed =
            proposals.getOrDefault(window.stream(), List.of()).stream()
                .filter(one -> one.step() == window.step())
                .min(Comparison.BEST_FIRST);
        ComparisonRequest request =
            list.next(
                ComparisonRequest.of(window), proposed.map(Comparison::partner).orElse(null), rule);
        List<Comparison> comparisons =
            request.measure(proposed.stream().toList(), streams, rule).stream()
                .map(
                    one ->
                        Reread.of(
                            one,
                            DuplicateSerializer::writeComparison,
                            DuplicateSerializer::readComparison))
                .toList();
        new DuplicateDetector(state, rule, forgetAfter, alerts::add)
            .observe(
                Reread.of(
                    request, DuplicateSerializer::writeRequest, DuplicateSerializer::readRequest),
                comparisons);
        list =
            Reread.of(
                list, DuplicateSerializer::writeWatchList, DuplicateSerializer::readWatchList);
        state = Reread.of(state, DuplicateSerializer::write, DuplicateSerializer::read);
      }
    }
    return alerts;
  }

  public static long[] routes(Window window, MatchRule rule) {
    return Routes.of(EmbeddedWindow.of(window, rule.metric()), rule).stream()
        .mapToLong(Route::key)
        .toArray();
  }

  public static List<EmbeddedWindow> embedded(List<Window> windows, MatchRule rule) {
    return windows.stream().map(window -> EmbeddedWindow.of(window, rule.metric())).toList();
  }

  /** What the joins of all routes propose, by stream. */
  public Map<String, List<Comparison>> proposals() {
    Map<Route, Map<Long, List<EmbeddedWindow>>> routes = new HashMap<>();
    for (EmbeddedWindow window : streams.values().stream().flatMap(List::stream).toList()) {
      for (Route route : Routes.of(window, rule)) {
        routes
            .computeIfAbsent(route, k -> new HashMap<>())
            .computeIfAbsent(rule.slotOf(window.closesAt()), slot -> new ArrayList<>())
            .add(window);
      }
    }
    Map<String, List<Comparison>> proposals = new HashMap<>();
    routes.forEach(
        (route, slots) -> {
          for (long slot : slots.keySet()) {
            List<EmbeddedWindow> around =
                Arrays.stream(rule.slotsAround(slot))
                    .boxed()
                    .flatMap(s -> slots.getOrDefault(s, List.of()).stream())
                    .toList();
            SimilarityJoin.run(
                around,
                route,
                slot,
                rule,
                (window, found) ->
                    proposals
                        .computeIfAbsent(window.stream(), name -> new ArrayList<>())
                        .add(found));
          }
        });
    return proposals;
  }
}
