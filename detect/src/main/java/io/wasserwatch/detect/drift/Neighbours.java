package io.wasserwatch.detect.drift;

import io.wasserwatch.function.Powers;
import io.wasserwatch.sketch.BucketSort;
import java.util.List;
import java.util.function.ToDoubleFunction;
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

  /**
   * The least distance from its two nearest that a window can have, given its first readings. The
   * i-th lowest of them will have at least i samples below it, and at most all the missing ones
   * more.
   */
  static double leastDistance(Assessment filledUp) {
    double[] readings = filledUp.observed().window().readings().values();
    double[] sorted = BucketSort.sorted(readings, readings.length);
    double samples = (double) filledUp.observed().vector().samples();
    double p = filledUp.observed().rule().metric().p();
    ToDoubleFunction<QuantileVector> least =
        earlier -> {
          double sum = 0;
          for (int i = 0; i < sorted.length; i++) {
            double below = earlier.at((i + 0.5) / samples) - sorted[i];
            double above = sorted[i] - earlier.at(1 - (sorted.length - i - 0.5) / samples);
            sum += Powers.of(Math.max(0, Math.max(below, above)), p);
          }
          return Powers.root(sum / samples, p);
        };
    return filledUp.values().past().stream()
        .mapToDouble(least)
        .sorted()
        .limit(2)
        .average()
        .orElse(0);
  }

  /** How many of these views must be near for a state to be a usual one. */
  static int usualRank(List<QuantileVector> past) {
    return Math.max(2, 1 + past.size() / 8);
  }
}
