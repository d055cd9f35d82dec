package io.wasserwatch.detect.copy;

import org.jspecify.annotations.Nullable;

/**
 * What a stream's own past says about how closely another stream may agree with it by chance.
 *
 * @param grain the step to which its values are rounded: about the least gap between two of them
 * @param repeats the share of a window's distinct values that the window before had too
 * @param cycleDistance for curves: about the least distance of a cycle from the one before, or 0
 * @param cycleResidual the same, after a gain and an offset
 */
public record Traits(double grain, double repeats, double cycleDistance, double cycleResidual) {
  public static final Traits NONE = new Traits(0, 0, 0, 0);

  /** A least value grows by this factor with each window, so that one odd value is forgotten. */
  private static final double FORGETTING = 1.05;

  /** The windows over which {@link #repeats} is averaged. */
  private static final double MEMORY = 8;

  /** These traits after one more window. */
  Traits after(Part next, @Nullable Part before) {
    if (next.isCurve() && before != null) {
      double[] now = next.means();
      double[] then = before.means();
      return new Traits(
          0,
          0,
          least(cycleDistance, Rescaling.NONE.distance(now, then)),
          least(cycleResidual, Moments.ofCells(next, before).rescaling().distance(now, then)));
    }
    if (!next.isExact()) {
      return this;
    }
    double[] values = Rounding.distinct(next.steps());
    double[] earlier =
        before != null && before.isExact() ? Rounding.distinct(before.steps()) : new double[0];
    double gap = Double.POSITIVE_INFINITY;
    int ties = 0;
    double last = Double.NaN;
    for (int i = 0, j = 0; i < values.length || j < earlier.length; ) {
      boolean isOwn = j == earlier.length || (i < values.length && values[i] <= earlier[j]);
      double value = isOwn ? values[i++] : earlier[j++];
      ties += value == last ? 1 : 0;
      gap = value > last && value - last < gap ? value - last : gap;
      last = value;
    }
    double share = (double) ties / values.length;
    return new Traits(
        Double.isFinite(gap) ? least(grain, gap) : grain,
        repeats + (share - repeats) / MEMORY,
        0,
        0);
  }

  /** Zero stands for unknown, on both sides. */
  private static double least(double sofar, double next) {
    return sofar == 0 || next == 0 ? Math.max(sofar, next) : Math.min(FORGETTING * sofar, next);
  }
}
