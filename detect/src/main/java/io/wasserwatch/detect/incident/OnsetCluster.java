package io.wasserwatch.detect.incident;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Alerts whose onsets lie together: on one device, or in one burst. */
final class OnsetCluster {
  /** More make no difference to a severity. */
  static final int MOST_QUANTITIES = 3;

  /** The span of time in which it began. */
  final long first;

  long last;

  final List<Quantity> quantities = new ArrayList<>();
  boolean isInBurst;

  /** Set once the first of its alerts has been sent. */
  @Nullable String incident;

  OnsetCluster(long first, long last) {
    this.first = first;
    this.last = last;
  }

  long distanceTo(long onset) {
    return Math.max(0, Math.max(first - onset, onset - last));
  }

  void add(Quantity quantity) {
    if (quantities.size() < MOST_QUANTITIES && quantities.stream().noneMatch(quantity::isSameAs)) {
      quantities.add(quantity);
    }
  }
}
