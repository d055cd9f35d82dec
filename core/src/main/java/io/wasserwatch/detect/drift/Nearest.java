package io.wasserwatch.detect.drift;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The two windows closest to a given one, and its mean distance to them. One alone is both. */
record Nearest(Outline closest, Outline second, double distance) {
  /** Null if there are no candidates. */
  static @Nullable Nearest among(List<Outline> candidates, Outline outline, Grid grid) {
    Outline closest = null;
    Outline second = null;
    double least = Double.POSITIVE_INFINITY;
    double next = Double.POSITIVE_INFINITY;
    for (Outline candidate : candidates) {
      double distance = grid.distance(outline, candidate);
      if (distance < least) {
        second = closest;
        next = least;
        closest = candidate;
        least = distance;
      } else if (distance < next) {
        second = candidate;
        next = distance;
      }
    }
    if (closest == null) {
      return null;
    }
    return second == null
        ? new Nearest(closest, closest, least)
        : new Nearest(closest, second, (least + next) / 2);
  }
}
