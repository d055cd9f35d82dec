package io.wasserwatch.format.decode;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.Domain;
import io.wasserwatch.function.Curve;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts a curve's points on [0, 1]. A missing y leaves the other points where they are. */
final class CurvePoints {
  private CurvePoints() {}

  /**
   * The curve's x followed by its y; nothing if every point is missing.
   *
   * @param places null for points that are evenly spaced over the domain
   * @param y NaN where it is missing
   */
  static double[] of(double @Nullable [] places, double[] y, @Nullable Domain domain) {
    double[] x = places == null ? evenlySpaced(y.length, domain) : places;
    if (x.length != y.length) {
      throw new Rejection(Cause.VALUE, "x has " + x.length + " points and y has " + y.length);
    }
    double from = Double.POSITIVE_INFINITY;
    double to = Double.NEGATIVE_INFINITY;
    int kept = 0;
    for (int i = 0; i < y.length; i++) {
      if (!Double.isNaN(x[i])) {
        from = Math.min(from, x[i]);
        to = Math.max(to, x[i]);
        x[kept] = x[i];
        y[kept] = y[i];
        kept += Double.isNaN(y[i]) ? 0 : 1;
      }
    }
    Domain range = domain == null ? new Domain(from, to) : domain;
    return kept == 0 ? new double[0] : flat(Arrays.copyOf(x, kept), Arrays.copyOf(y, kept), range);
  }

  private static double[] evenlySpaced(int count, @Nullable Domain domain) {
    double from = domain == null ? 0 : domain.from();
    double step = domain == null ? 1 : (domain.to() - from) / Math.max(1, count - 1);
    double[] x = new double[count];
    Arrays.setAll(x, i -> from + i * step);
    return x;
  }

  private static double[] flat(double[] x, double[] y, Domain range) {
    try {
      Curve curve = Curve.onDomain(x, y, range.from(), range.to());
      double[] points = new double[2 * curve.size()];
      for (int i = 0; i < curve.size(); i++) {
        points[i] = curve.x(i);
        points[curve.size() + i] = curve.y(i);
      }
      return points;
    } catch (IllegalArgumentException unusable) {
      throw new Rejection(Cause.VALUE, String.valueOf(unusable.getMessage()));
    }
  }
}
