package io.wasserwatch.detect.peer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** How near a stream's neighbour was, in some of its windows. */
final class NeighbourHistory {
  static final int CAPACITY = 32;

  private static final double MARGIN = 2;

  /** With fewer windows the largest distances have not been seen yet, and the margin is wider. */
  private static final int ENOUGH = 24;

  /**
   * Two samples of n from one bell curve are about 2.3 / √n spreads apart. A neighbour within the
   * first of these over √n is close, however small the windows; one within the second is never too
   * far, even for a stream whose neighbour used to be an exact copy.
   */
  private static final double CLOSE_BY_CHANCE = 3;

  private static final double WITHIN_CHANCE = 5;

  /** The shares of the spread within which a neighbour is never too far. */
  private static final double LEAST_SHARE = 0.25;

  private static final double LEAST_SHARE_OF_CURVES = 0.05;

  /** Oldest first. */
  List<Entry> entries = new ArrayList<>();

  record Entry(double norm, double share, long samples) {}

  /** Takes a window's nearest known neighbour. With none, it is infinitely far. */
  void add(@Nullable NeighbourDistance nearest, long samples) {
    double norm = nearest == null ? Double.POSITIVE_INFINITY : nearest.norm();
    double share = nearest == null || norm == 0 ? norm : norm / nearest.spread();
    entries.add(new Entry(norm, share, samples));
    entries.subList(0, Math.max(0, entries.size() - CAPACITY)).clear();
  }

  int size() {
    return entries.size();
  }

  double usualNorm() {
    return sorted(Entry::norm)[size() / 2];
  }

  /** Null unless the stream usually had a close neighbour, and all but once had some. */
  @Nullable NeighbourTolerance tolerance(boolean ofCurves) {
    double[] shares = sorted(Entry::share);
    double samples = sorted(Entry::samples)[size() / 2];
    double noise = ofCurves ? 0 : 1 / Math.sqrt(samples);
    double close = Math.max(OutlierRule.CLOSE.value(), CLOSE_BY_CHANCE * noise);
    int high = Math.max(size() / 2, size() - 2);
    if (shares[size() / 2] > close || Double.isInfinite(shares[high])) {
      return null;
    }
    double margin = MARGIN * Math.max(1, Math.sqrt((double) ENOUGH / size()));
    double least = ofCurves ? LEAST_SHARE_OF_CURVES : Math.max(LEAST_SHARE, WITHIN_CHANCE * noise);
    return new NeighbourTolerance(
        margin * sorted(Entry::norm)[high], Math.max(least, margin * shares[high]), samples);
  }

  private double[] sorted(ToDoubleFunction<Entry> field) {
    return entries.stream().mapToDouble(field).sorted().toArray();
  }
}
