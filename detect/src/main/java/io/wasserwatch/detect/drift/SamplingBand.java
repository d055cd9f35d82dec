package io.wasserwatch.detect.drift;

import java.util.List;

/**
 * The inverse CDFs that another sample of the same distribution may have: each quantile may slide
 * by the standard error of its rank. Across a gap, such as that between two peaks or below a rare
 * spike, one sample more on one side is a large distance, and yet no change.
 */
final class SamplingBand {
  /** In standard errors. For one window this is about one sample more of a rare value. */
  private static final double OF_ONE_WINDOW = 0.7;

  /** Barycentres have many samples, and must seldom leave the band by chance. */
  private static final double OF_SEVERAL = 3.5;

  private SamplingBand() {}

  /** A view's distance to its neighbours, if each is moved towards it within its band. */
  static double distance(
      DriftTest test, QuantileVector view, List<QuantileVector> past, Grid grid) {
    List<QuantileVector> moved =
        past.stream().map(other -> nearest(test, other, view, grid)).toList();
    return Neighbours.of(test, view, moved, grid).distance();
  }

  private static QuantileVector nearest(
      DriftTest test, QuantileVector around, QuantileVector view, Grid grid) {
    double samples = (double) (test.span * Math.min(view.samples(), around.samples()));
    double errors = test.span == 1 ? OF_ONE_WINDOW : OF_SEVERAL;
    double[] means = new double[view.size()];
    for (int cell = 0; cell < means.length; cell++) {
      double rank = grid.centre(cell);
      double slide = errors * Math.sqrt(rank * (1 - rank) / samples);
      double low = grid.interpolate(around::value, rank - slide);
      double high = grid.interpolate(around::value, rank + slide);
      means[cell] = Math.max(low, Math.min(high, view.value(cell)));
    }
    return QuantileVector.of(means, around.samples(), around.step());
  }
}
