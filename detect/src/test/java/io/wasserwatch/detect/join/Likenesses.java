package io.wasserwatch.detect.join;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Functions that differ in level, size and shape, and copies of them at a chosen distance. */
public final class Likenesses {
  private static final int SIZE = 100;

  /** How a copy differs from its original. */
  public enum Difference {
    LEVEL,
    SMOOTH,
    NOISE,
    /** A distribution's largest sample, or a glitch in a curve that is a thousandth wide. */
    SPIKE
  }

  private final Metric metric;
  private final Random random;

  public Likenesses(Metric metric, long seed) {
    this.metric = metric;
    this.random = new Random(seed);
  }

  public double[] next() {
    double level = 3 * random.nextGaussian();
    double[] waves = random.doubles(6, -1, 1).toArray();
    double[] values = new double[SIZE];
    for (int i = 0; i < SIZE; i++) {
      values[i] = level;
      for (int k = 0; k < waves.length; k++) {
        values[i] += 2 * waves[k] * Math.cos((k + 1) * Math.PI * i / SIZE);
      }
    }
    if (metric.isWasserstein()) {
      Arrays.sort(values);
    }
    return values;
  }

  public UnitFunction function(double[] values) {
    return metric.isWasserstein() ? QuantileFunction.of(values) : Curve.of(values);
  }

  /** A copy at most the given distance away, and within a hundredth of it. */
  public UnitFunction copy(double[] values, Difference difference, double distance) {
    double frequency = 1 + 9 * random.nextDouble();
    double[] change = new double[SIZE];
    Arrays.setAll(
        change,
        i ->
            switch (difference) {
              case LEVEL -> 1;
              case SMOOTH -> Math.sin(frequency * (1 + (double) i / SIZE));
              case NOISE -> random.nextGaussian();
              case SPIKE -> i < SIZE - 1 ? 0 : 1;
            });
    UnitFunction original = function(values);
    double place = random.nextInt(SIZE - 1) + 0.1 + 0.8 * random.nextDouble();
    double size = distance;
    for (int attempt = 0; attempt < 200; attempt++) {
      double[] moved = values.clone();
      for (int i = 0; i < SIZE; i++) {
        moved[i] += size * change[i];
      }
      boolean glitch = difference == Difference.SPIKE && !metric.isWasserstein();
      UnitFunction copy = glitch ? withGlitch(original, place, size) : function(moved);
      double share = metric.distance(original, copy) / distance;
      if (share > 0.99 && share < 1) {
        return copy;
      }
      size *= Math.pow(0.995 / share, metric.isCosine() ? 0.5 : 1);
    }
    throw new AssertionError("no copy at " + distance);
  }

  private static UnitFunction withGlitch(UnitFunction curve, double place, double height) {
    double[] x =
        DoubleStream.concat(
                IntStream.range(0, SIZE).asDoubleStream(),
                DoubleStream.of(place - 0.05, place, place + 0.05))
            .sorted()
            .toArray();
    double[] y = new double[x.length];
    Arrays.setAll(y, i -> curve.applyAsDouble(x[i] / (SIZE - 1)) + (x[i] == place ? height : 0));
    return Curve.of(x, y);
  }

  public static Metric metric(String name) {
    if (name.equals("cosine")) {
      return Metric.cosine();
    }
    double p = Double.parseDouble(name.substring(1));
    return name.startsWith("w") ? Metric.wasserstein(p) : Metric.lp(p);
  }
}
