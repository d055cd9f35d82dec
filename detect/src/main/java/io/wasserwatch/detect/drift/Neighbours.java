package io.wasserwatch.detect.drift;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a view is from those of a reference.
 *
 * @param nearest null if there is none
 * @param distance infinite if there is none
 */
record Neighbours(@Nullable QuantileVector nearest, double distance) {
  /**
   * One window is odd if nothing was like it. Its distance is the mean to the two nearest, so that
   * one odd window does not make the next normal. Several windows are odd if less than an eighth of
   * the past was like them.
   */
  static Neighbours of(DriftTest test, QuantileVector view, List<QuantileVector> past, Grid grid) {
    double[] least = new double[Math.min(past.size(), test.span == 1 ? 2 : usualRank(past))];
    if (least.length == 0) {
      return new Neighbours(null, Double.POSITIVE_INFINITY);
    }
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    int last = least.length - 1;
    QuantileVector nearest = null;
    // The latest are the likeliest to be near, and then the lower bound spares most of the rest.
    for (int i = past.size() - 1; i >= 0; i--) {
      QuantileVector other = past.get(i);
      if (grid.leastDistance(view, other) < least[last]) {
        double distance = grid.distance(view, other);
        for (int place = last; place >= 0 && distance < least[place]; place--) {
          least[place] = place > 0 ? Math.max(distance, least[place - 1]) : distance;
          nearest = place == 0 ? other : nearest;
        }
      }
    }
    return new Neighbours(nearest, test.span == 1 ? (least[0] + least[last]) / 2 : least[last]);
  }

  /** How many of these views must be near for a state to be a usual one. */
  static int usualRank(List<QuantileVector> past) {
    return Math.max(2, 1 + past.size() / 8);
  }
}
