package io.wasserwatch.detect.join;

import java.util.function.IntToDoubleFunction;

/**
 * Tests whether two samples share their sampling noise, as a copy does. The spacings between
 * neighbouring cell means vary independently from sample to sample, by a known share of their size.
 * Each spacing gives a p-value for agreeing so well, and Fisher's method combines them.
 *
 * @param sum −ln of the product of the p-values
 * @param terms their number. Among independent samples, the sum has a gamma distribution of this
 *     shape
 */
public record Spacings(double sum, int terms) {
  /** Bounds what one spacing can contribute, since rounded samples may agree exactly. */
  private static final double LEAST_P_VALUE = 1e-7;

  /**
   * Compares the cell means of two samples.
   *
   * @param variance 1/n + 1/m, for samples of n and m
   * @param negligible the spacing up to which two cells hold one rounded value, and have no
   *     sampling noise between them
   */
  public static Spacings of(
      double[] a, double[] b, IntToDoubleFunction cellWidth, double variance, double negligible) {
    double product = 1;
    int terms = 0;
    for (int i = 1; i < a.length; i++) {
      double mine = a[i] - a[i - 1];
      double theirs = b[i] - b[i - 1];
      if (Math.min(mine, theirs) > negligible + 1e-13 * Math.abs(a[i])) {
        double share = (cellWidth.applyAsDouble(i - 1) + cellWidth.applyAsDouble(i)) / 2;
        double deviation = (mine + theirs) / 2 * Math.sqrt(2 * variance / (3 * share));
        // For a small z, P(|Z| < z) is 0.8 z.
        product *= Math.max(LEAST_P_VALUE, Math.min(1, 0.8 * Math.abs(mine - theirs) / deviation));
        terms++;
      }
    }
    return new Spacings(-StrictMath.log(product), terms);
  }

  /** By Chernoff's bound, −ln of the chance that independent samples agree so well. */
  public double nats() {
    return terms > 0 && sum > terms ? sum - terms - terms * StrictMath.log(sum / terms) : 0;
  }
}
