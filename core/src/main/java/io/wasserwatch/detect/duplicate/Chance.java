package io.wasserwatch.detect.duplicate;

import io.wasserwatch.function.QuantileFunction;
import java.util.stream.IntStream;

/** How far apart two independent samples of one distribution usually are. */
final class Chance {
  /** Of the usual distance. Independent samples hardly ever come closer, even in a large fleet. */
  static final double LEAST_SHARE = 1 / 3.0;

  private static final int PLACES = 128;

  /** With u = (1 − cos θ) / 2, the places crowd in the tails, and du = √(u(1 − u)) dθ. */
  private static final double[] QUANTILES =
      IntStream.range(0, PLACES)
          .mapToDouble(i -> (1 - StrictMath.cos(Math.PI * (i + 0.5) / PLACES)) / 2)
          .toArray();

  private Chance() {}

  /**
   * The usual W_p distance from this sample to an independent one of the given size.
   *
   * <p>What is the quantile u of one sample has the rank u ± √(u(1 − u)(1/n + 1/m)) in the other.
   * The distance is the norm of what that shift does to the inverse CDF, which needs no density,
   * and so also holds for rounded readings and for several peaks.
   */
  static double distance(QuantileFunction sample, long otherSize, double p) {
    double variance = 1.0 / sample.count() + 1.0 / otherSize;
    double sum = 0;
    for (double u : QUANTILES) {
      double width = Math.sqrt(u * (1 - u));
      double shift = width * Math.sqrt(variance);
      double here = sample.applyAsDouble(u);
      double up = sample.applyAsDouble(Math.min(1, u + shift)) - here;
      double down = here - sample.applyAsDouble(Math.max(0, u - shift));
      sum += width * (StrictMath.pow(up, p) + StrictMath.pow(down, p)) / 2;
    }
    return StrictMath.pow(sum * Math.PI / PLACES, 1 / p);
  }
}
