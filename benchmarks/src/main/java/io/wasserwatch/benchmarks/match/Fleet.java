package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One window of each stream, with planted copies. A window's id is its place by name. */
final class Fleet {
  static final int NO_PARTNER = -1;

  /** Of this many windows, one is a copy of an earlier one. */
  private static final int PLANTED_IN = 50;

  private static final Span MINUTE = new Span(0, 60_000, 200);

  final MatchRule rule;
  final List<Window> windows = new ArrayList<>();

  /** The windows in the order in which a shuffle might deliver them. */
  final List<Window> records;

  private final Kind kind;

  Fleet(Kind kind, int size, long seed) {
    this.kind = kind;
    rule = kind.rule();
    SplittableRandom random = new SplittableRandom(seed);
    WindowSpec spec = kind == Kind.CURVES ? WindowSpec.CURVE : WindowSpec.ofMillis(MINUTE.end());
    // The seed also moves a fleet of sensors across the grid of routes.
    double unit = kind == Kind.CURVES ? 1 : Math.pow(1.01, seed - 1.0);
    List<double[]> values = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      values.add(
          isCopy(id)
              ? copy(values.get(original(id)), random)
              : Arrays.stream(kind.draw(random)).map(value -> value * unit).toArray());
      Series series = new Series(Integer.toString(10_000_000 + id).substring(1), "", spec);
      windows.add(new Window(series, 0, MINUTE, kind.function(values.get(id))));
    }
    records = new ArrayList<>(windows);
    Collections.shuffle(records, new Random(seed));
  }

  static int idOf(String stream) {
    return Integer.parseInt(stream);
  }

  static boolean isCopy(int id) {
    return id % PLANTED_IN == PLANTED_IN - 1;
  }

  int original(int copy) {
    return Math.floorMod(Seeds.mix(0, copy), copy);
  }

  int size() {
    return windows.size();
  }

  int[] copies() {
    return IntStream.range(0, size()).filter(Fleet::isCopy).toArray();
  }

  UnitFunction function(int id) {
    return windows.get(id).function();
  }

  double radius(UnitFunction function) {
    return rule.radius().value() * function.spread(2);
  }

  /** The exact answer for one pair. */
  boolean match(UnitFunction f, UnitFunction g) {
    return rule.metric().distance(f, g) <= Math.min(radius(f), radius(g));
  }

  /** A copy that a smooth wave has moved by half the radius to all of it. */
  private double[] copy(double[] original, SplittableRandom random) {
    UnitFunction function = kind.function(original);
    while (true) {
      double height = Math.sqrt(2) * random.nextDouble(0.5, 1) * radius(function);
      double pace = random.nextDouble(12) / original.length;
      double phase = random.nextDouble(2 * Math.PI);
      double[] moved = new double[original.length];
      Arrays.setAll(moved, i -> original[i] + height * Math.sin(phase + pace * i));
      UnitFunction copy = kind.function(moved);
      if (match(function, copy) && rule.metric().distance(function, copy) > radius(copy) / 2) {
        return moved;
      }
    }
  }
}
