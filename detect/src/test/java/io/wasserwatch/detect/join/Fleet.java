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
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** The join, called as the job calls it, with its state stored between windows. */
public final class Fleet {
  public static final long MINUTE = 60_000;
  public static final Radius FIVE_PERCENT = new Radius(0.05, true);
  public static final Metric W2 = Metric.wasserstein(2);

  static final Mutes NO_MUTES = new Mutes(List.of(), List.of());

  MatchRule rule;
  SimilarityJoin join = new SimilarityJoin();

  /** The pairs that the search has measured. */
  long measured;

  private final List<Alert> alerts = new ArrayList<>();
  private final NavigableMap<Long, List<Window>> byTime = new TreeMap<>();

  public Fleet(MatchRule rule) {
    this.rule = rule;
  }

  public static MatchRule rule(Metric metric, Radius radius, int confirm, long horizon) {
    return new MatchRule(metric, Cells.of(metric, 64), radius, 0.99, confirm, horizon, NO_MUTES);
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
    byTime.computeIfAbsent(rule.dueAt(window.closesAt()), time -> new ArrayList<>()).add(window);
  }

  /** Takes the windows that were added, and returns all alerts so far. */
  public List<Alert> alerts() {
    return alerts(Long.MAX_VALUE / 2);
  }

  List<Alert> alerts(long forgetAfter) {
    SimilarityJoin.StreamSettings settings =
        new SimilarityJoin.StreamSettings() {
          @Override
          public MatchRule rule(Series series) {
            return rule;
          }

          @Override
          public long forgetAfter(Series series) {
            return forgetAfter;
          }
        };
    for (long time : byTime.keySet()) {
      List<Window> around =
          Arrays.stream(rule.slotsAround(time))
              .boxed()
              .flatMap(slot -> byTime.getOrDefault(slot, List.of()).stream())
              .toList();
      measured += join.observe(time, around, settings, alerts::add).measured();
      join = Reread.of(join);
    }
    byTime.clear();
    return alerts;
  }
}
