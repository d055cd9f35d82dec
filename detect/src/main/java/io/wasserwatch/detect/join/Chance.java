package io.wasserwatch.detect.join;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.stream.IntStream;

/**
 * Tells a copy from an independent sample of the same distribution.
 *
 * <p>A copy must pass two tests, both on the windows' cell means. It must be within a third of the
 * distance that independent normal samples of its size usually have. And since other shapes come
 * closer than that, it must share the original's sampling noise, by its {@link Spacings}.
 */
public final class Chance {
  /** Two normal samples of n are about 2.3 / √n spreads apart. */
  private static final double COPY_SPREADS = 0.75;

  private static final int PLACES = 128;

  /** With u = (1 − cos θ) / 2, the places crowd in the tails, and du = √(u(1 − u)) dθ. */
  private static final double[] QUANTILES =
      IntStream.range(0, PLACES)
          .mapToDouble(i -> (1 - StrictMath.cos(Math.PI * (i + 0.5) / PLACES)) / 2)
          .toArray();

  private Chance() {}

  /** How far a copy's cell means may be. Cell means average most of a sketch's error out. */
  static double copyRadius(EmbeddedWindow window) {
    return Math.max(
        COPY_SPREADS * window.spread() / Math.sqrt((double) window.span().samples()),
        window.error() / 4);
  }

  /**
   * Whether two samples are more alike than independent ones are, but for about one pair in a
   * million.
   */
  static boolean isCopy(EmbeddedWindow one, EmbeddedWindow other, Metric metric) {
    double apart = one.boundTo(other, metric.p());
    if (apart > Math.min(copyRadius(one), copyRadius(other))) {
      return false;
    }
    // In very large windows, two sketches of the same samples differ by more than the spacings
    // allow.
    if (apart <= (one.error() + other.error()) / 32) {
      return true;
    }
    Cells cells = EmbeddedWindow.cellsFor(metric);
    Spacings spacings =
        Spacings.of(
            cells.meansOf(one.cells()),
            cells.meansOf(other.cells()),
            cells::width,
            1.0 / one.span().samples() + 1.0 / other.span().samples(),
            1e-9 * one.spread());
    int terms = spacings.terms();
    return terms == 0 || spacings.sum() >= terms + 3 * Math.sqrt(terms) + 9;
  }

  /**
   * The usual W_p distance from this sample to an independent one of the given size.
   *
   * <p>What is the quantile u of one sample has the rank u ± √(u(1 − u)(1/n + 1/m)) in the other.
   * The distance is the norm of what that shift does to the inverse CDF, which needs no density,
   * and so also holds for rounded readings and for several peaks.
   */
  public static double distance(QuantileFunction sample, long size, long otherSize, double p) {
    double variance = 1.0 / size + 1.0 / otherSize;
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
