package io.wasserwatch.detect.drift;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The cells that one metric's windows are averaged over, and the distances between the results. */
final class Grid {
  /** An inverse CDF only rises, so a few cells follow it closely. The outermost hold 1% each. */
  private static final int QUANTILE_CELLS = 16;

  /** A curve may have narrow features. */
  private static final int CURVE_CELLS = 128;

  private static final double[] QUANTILE_WIDTHS =
      widths(Cells.cosineSpaced(QUANTILE_CELLS, 2), QUANTILE_CELLS);
  private static final double[] CURVE_WIDTHS = widths(Cells.even(CURVE_CELLS, 2), CURVE_CELLS);
  private static final double[] SLOT_WIDTHS = widths(Cells.even(Views.SLOTS, 2), Views.SLOTS);
  private static final double[] ONE_WIDTH = {1};
  private static final Map<Metric, Grid> BY_METRIC = new ConcurrentHashMap<>();

  /** For a device: its slices' inverse CDFs, end to end, are measured as one curve. */
  static final Grid SLICES = new Grid(Metric.lp(2));

  private final double p;
  private final Cells cells;
  private final double[] widths;
  private final double[] centres;

  private Grid(Metric metric) {
    p = metric.p();
    widths = metric.isWasserstein() ? QUANTILE_WIDTHS : CURVE_WIDTHS;
    cells = Cells.of(metric, widths.length);
    centres = new double[widths.length];
    double edge = 0;
    for (int cell = 0; cell < widths.length; cell++) {
      centres[cell] = edge + widths[cell] / 2;
      edge += widths[cell];
    }
  }

  static Grid of(Metric metric) {
    return BY_METRIC.computeIfAbsent(metric, Grid::new);
  }

  /** The widths of the cells of a vector of this size, which must not be changed. */
  static double[] widths(int size) {
    return switch (size) {
      case QUANTILE_CELLS -> QUANTILE_WIDTHS;
      case CURVE_CELLS -> CURVE_WIDTHS;
      case Views.SLOTS -> SLOT_WIDTHS;
      default -> ONE_WIDTH;
    };
  }

  private static double[] widths(Cells cells, int size) {
    return IntStream.range(0, size).mapToDouble(cells::width).toArray();
  }

  double[] means(UnitFunction function) {
    return cells.means(function);
  }

  QuantileVector vector(UnitFunction function, long samples, long step) {
    return QuantileVector.of(cells.means(function), samples, step);
  }

  /**
   * An inherited window on today's cells. Each of those is made of whole cells of the finer grid.
   */
  static QuantileVector coarsened(InheritedState.CellMeans window, long step) {
    double[] fine = window.means();
    if (fine.length == CURVE_CELLS) {
      return QuantileVector.of(fine, window.samples(), step);
    }
    double[] fineWidths = widths(Cells.cosineSpaced(fine.length, 2), fine.length);
    double[] means = new double[QUANTILE_CELLS];
    for (int i = 0; i < fine.length; i++) {
      int cell = i * QUANTILE_CELLS / fine.length;
      means[cell] += (fine[i] - fine[0]) * fineWidths[i] / QUANTILE_WIDTHS[cell];
    }
    Arrays.setAll(means, cell -> fine[0] + means[cell]);
    return QuantileVector.of(means, window.samples(), step);
  }

  boolean isEuclidean() {
    return p == 2;
  }

  boolean isForCurves() {
    return widths.length == CURVE_CELLS;
  }

  boolean isForSlices() {
    return equals(SLICES);
  }

  int size() {
    return widths.length;
  }

  double centre(int cell) {
    return centres[cell];
  }

  /** The value at a place, on straight lines between the values at the centres of the cells. */
  double interpolate(IntToDoubleFunction value, double x) {
    int next = 1;
    while (next < centres.length - 1 && centres[next] < x) {
      next++;
    }
    double share = (x - centres[next - 1]) / (centres[next] - centres[next - 1]);
    double before = value.applyAsDouble(next - 1);
    return before + Math.max(0, Math.min(1, share)) * (value.applyAsDouble(next) - before);
  }

  double width(int cell) {
    return widths[cell];
  }

  /** The point whose ℓ^p distances are {@link #distance}, in the given unit. */
  double[] embed(QuantileVector vector, double unit) {
    double[] point = new double[widths.length];
    Arrays.setAll(point, cell -> Powers.root(widths[cell], p) * vector.value(cell) / unit);
    return point;
  }

  /**
   * A quick lower bound on {@link #distance}: by Jensen's inequality, the gap between the means.
   */
  double leastDistance(QuantileVector a, QuantileVector b) {
    return p >= 1 ? Math.abs(a.level() - b.level()) : 0;
  }

  /** The exact L^p distance of two vectors of one size. */
  double distance(QuantileVector a, QuantileVector b) {
    double[] weights = widths(a.size());
    double shift = a.low() - b.low();
    double unit = Math.abs(shift) + a.range() + b.range(); // Keeps the powers within range.
    if (unit < Double.MIN_NORMAL) {
      return 0;
    }
    double scale = 1 / unit;
    double sum = 0;
    for (int cell = 0; cell < weights.length; cell++) {
      double gap = Math.abs(shift + (a.height(cell) - b.height(cell))) * scale;
      sum += weights[cell] * (p == 2 ? gap * gap : Powers.of(gap, p));
    }
    return unit * Powers.root(sum, p);
  }
}
