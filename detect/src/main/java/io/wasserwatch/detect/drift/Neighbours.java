package io.wasserwatch.detect.drift;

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
    int[] nearest = new int[Math.min(past.size(), test.span == 1 ? 2 : usualRank(past))];
    if (nearest.length == 0) {
      return new Neighbours(null, Double.POSITIVE_INFINITY);
    }
    double[] distances = Past.distances(view, past, grid);
    int last = nearest.length - 1;
    // An insertion sort of the nearest few. Of equal ones, the latest comes first.
    for (int found = 0, i = past.size() - 1; i >= 0; found++, i--) {
      if (found <= last || distances[i] < distances[nearest[last]]) {
        int place = Math.min(found, last);
        for (; place > 0 && distances[i] < distances[nearest[place - 1]]; place--) {
          nearest[place] = nearest[place - 1];
        }
        nearest[place] = i;
      }
    }
    QuantileVector first = past.get(nearest[0]);
    double toLast = grid.distance(view, past.get(nearest[last]));
    return new Neighbours(
        first, test.span == 1 ? (grid.distance(view, first) + toLast) / 2 : toLast);
  }

  /** How many of these views must be near for a state to be a usual one. */
  static int usualRank(List<QuantileVector> past) {
    return Math.max(2, 1 + past.size() / 8);
  }
}
