package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The two windows of a reference that are nearest to a given one. A score is the mean distance to
 * both, so that one odd window in a reference does not make the next one like it normal.
 */
final class Neighbours {
  private final List<QuantileVector> candidates;
  private @Nullable QuantileVector first;
  private @Nullable QuantileVector second;
  private double toFirst = Double.POSITIVE_INFINITY;
  private double toSecond = Double.POSITIVE_INFINITY;

  private Neighbours(List<QuantileVector> candidates) {
    this.candidates = candidates;
  }

  static Neighbours of(QuantileVector vector, List<QuantileVector> candidates, Grid grid) {
    Neighbours found = new Neighbours(candidates);
    // The latest are the likeliest to be near, and then the lower bound spares most of the rest.
    for (int i = candidates.size() - 1; i >= 0; i--) {
      QuantileVector candidate = candidates.get(i);
      if (grid.leastDistance(vector, candidate) < found.toSecond) {
        found.offer(candidate, grid.distance(vector, candidate));
      }
    }
    return found;
  }

  /** Under {@link Grid#trimmedDistance}. */
  static Neighbours trimmed(QuantileVector vector, List<QuantileVector> candidates, Grid grid) {
    Neighbours found = new Neighbours(candidates);
    for (QuantileVector candidate : candidates) {
      if (grid.leastTrimmedDistance(vector, candidate) < found.toSecond) {
        found.offer(candidate, grid.trimmedDistance(vector, candidate));
      }
    }
    return found;
  }

  /**
   * Each window's score among the others: leave-one-out scores, for a reference without a past.
   *
   * @param found the neighbours of the first few windows among each other, from an earlier call. It
   *     is extended to all of them
   * @param least a quick lower bound on the distance
   */
  static DoubleStream leaveOneOut(
      List<QuantileVector> windows,
      List<Neighbours> found,
      ToDoubleBiFunction<QuantileVector, QuantileVector> least,
      ToDoubleBiFunction<QuantileVector, QuantileVector> distance) {
    while (found.size() < windows.size()) {
      QuantileVector next = windows.get(found.size());
      Neighbours ofNext = new Neighbours(List.of());
      for (int i = 0; i < found.size(); i++) {
        QuantileVector other = windows.get(i);
        Neighbours ofOther = found.get(i);
        if (least.applyAsDouble(next, other) < Math.max(ofNext.toSecond, ofOther.toSecond)) {
          double apart = distance.applyAsDouble(next, other);
          ofNext.offer(other, apart);
          ofOther.offer(next, apart);
        }
      }
      found.add(ofNext);
    }
    // Among three windows, one outlier would be a neighbour of both the others.
    return found.stream().mapToDouble(one -> found.size() <= 3 ? one.toFirst : one.meanDistance());
  }

  private void offer(QuantileVector candidate, double distance) {
    if (distance < toFirst) {
      second = first;
      toSecond = toFirst;
      first = candidate;
      toFirst = distance;
    } else if (distance < toSecond) {
      second = candidate;
      toSecond = distance;
    }
  }

  /** All that were searched. */
  List<QuantileVector> candidates() {
    return candidates;
  }

  QuantileVector first() {
    return requireNonNull(first, "a reference is never empty");
  }

  /** The first again, if there was only one. */
  QuantileVector second() {
    return second == null ? first() : second;
  }

  double toFirst() {
    return toFirst;
  }

  /** Infinite if there were fewer than two. */
  double toSecond() {
    return toSecond;
  }

  double meanDistance() {
    return second == null ? toFirst : (toFirst + toSecond) / 2;
  }
}
