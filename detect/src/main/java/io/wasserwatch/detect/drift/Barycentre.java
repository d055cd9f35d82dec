package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The mean of some quantile vectors, which is their Wasserstein barycentre, with the measures that
 * a change is described in.
 */
final class Barycentre {
  private final Grid grid;
  private final double[] values;

  /** A window's own inverse CDF, from which its named quantiles are read. */
  private @Nullable UnitFunction exact;

  /** The mean of the vectors, times a scale. */
  Barycentre(List<QuantileVector> vectors, double scale, Grid grid) {
    this.grid = grid;
    values = new double[grid.size()];
    Arrays.setAll(
        values,
        cell -> scale * vectors.stream().mapToDouble(o -> o.value(cell)).average().orElseThrow());
  }

  Barycentre withQuantilesOf(UnitFunction window) {
    exact = window;
    return this;
  }

  double level() {
    return values[0] + integral(cell -> values[cell] - values[0]);
  }

  double spread() {
    double level = level();
    return Math.sqrt(integral(cell -> square(values[cell] - level)));
  }

  double at(double x) {
    if (exact != null) {
      // The outermost cells are named the lowest and the highest values.
      return exact.applyAsDouble(
          x <= grid.centre(0) ? 0 : x >= grid.centre(values.length - 1) ? 1 : x);
    }
    return grid.interpolate(cell -> values[cell], x);
  }

  /** The integral of (this − other)² between two places. */
  double squaredGap(Barycentre other, double from, double to) {
    return integral(
        cell ->
            grid.centre(cell) < from || grid.centre(cell) > to
                ? 0
                : square(values[cell] - other.values[cell]));
  }

  /**
   * The centre of the cell, between two places, that adds most to the squared gap from another. The
   * outermost cell is taken if it has moved as far, as it has when one sample fills several cells.
   */
  double placeOfLargestGap(Barycentre other, double from, double to) {
    IntToDoubleFunction gap = cell -> square(values[cell] - other.values[cell]);
    int largest =
        IntStream.range(0, values.length)
            .filter(cell -> grid.centre(cell) >= from && grid.centre(cell) <= to)
            .reduce(
                (a, b) ->
                    grid.width(b) * gap.applyAsDouble(b) > grid.width(a) * gap.applyAsDouble(a)
                        ? b
                        : a)
            .orElseThrow();
    int outermost = 2 * largest < values.length ? 0 : values.length - 1;
    boolean isOneSample =
        values[outermost] == values[largest]
            && gap.applyAsDouble(outermost) >= gap.applyAsDouble(largest) / 2;
    return grid.centre(isOneSample ? outermost : largest);
  }

  /** The shortest stretch that holds the largest gap and the given share of the squared gap. */
  Explanation.Stretch stretchOfGap(Barycentre other, double share) {
    double[] upTo = new double[values.length + 1];
    int peak = 0;
    for (int cell = 0; cell < values.length; cell++) {
      double gap = square(values[cell] - other.values[cell]);
      upTo[cell + 1] = upTo[cell] + grid.width(cell) * gap;
      peak = gap > square(values[peak] - other.values[peak]) ? cell : peak;
    }
    int first = 0;
    int last = values.length - 1;
    for (int from = 0; from <= peak; from++) {
      for (int to = peak; to < values.length && to - from < last - first; to++) {
        if (upTo[to + 1] - upTo[from] >= share * upTo[values.length]) {
          first = from;
          last = to;
        }
      }
    }
    return new Explanation.Stretch(
        grid.centre(first) - grid.width(first) / 2,
        grid.centre(last) + grid.width(last) / 2,
        grid.centre(peak));
  }

  /** The median ratio of sizes where this one is large, which a local change does not move. */
  double scaleToFit(Barycentre other) {
    double large = Arrays.stream(values).map(Math::abs).max().orElseThrow() / 4;
    double[] ratios =
        IntStream.range(0, values.length)
            .filter(cell -> Math.abs(values[cell]) > large)
            .mapToDouble(cell -> Math.abs(other.values[cell] / values[cell]))
            .toArray();
    return ratios.length == 0 ? 1 : Quartiles.median(ratios);
  }

  /** A curve's point nearest to the peak takes the value there, so that a narrow dip is drawn. */
  Profile profile(boolean isCurve, double peak) {
    return Profile.of(
        isCurve, level(), spread(), x -> at(Math.abs(x - peak) <= 1.0 / 64 ? peak : x));
  }

  private double integral(IntToDoubleFunction value) {
    return IntStream.range(0, values.length)
        .mapToDouble(cell -> grid.width(cell) * value.applyAsDouble(cell))
        .sum();
  }

  private static double square(double x) {
    return x * x;
  }
}
