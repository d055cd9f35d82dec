package io.wasserwatch.sketch;

import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/** An immutable list of weighted values in rising order, and the squared error of making it. */
final class Centroids {
  static final Centroids NONE = new Centroids(new double[0], new long[0], 0);

  final double[] means;
  final long[] counts;
  final double squaredError;

  Centroids(double[] means, long[] counts, double squaredError) {
    this.means = means;
    this.counts = counts;
    this.squaredError = squaredError;
  }

  static Centroids of(double[] samples, int size) {
    double[] sorted = Arrays.copyOf(samples, size);
    Arrays.sort(sorted);
    long[] ones = new long[size];
    Arrays.fill(ones, 1);
    return new Centroids(sorted, ones, 0);
  }

  int size() {
    return means.length;
  }

  /** Both lists in one, with equal values joined. */
  Centroids union(Centroids other) {
    double[] allMeans = new double[size() + other.size()];
    long[] allCounts = new long[allMeans.length];
    int size = 0;
    int i = 0;
    int j = 0;
    while (i < size() || j < other.size()) {
      boolean mine = j == other.size() || (i < size() && means[i] <= other.means[j]);
      double mean = mine ? means[i] : other.means[j];
      long count = mine ? counts[i++] : other.counts[j++];
      if (size == 0 || allMeans[size - 1] != mean) {
        allMeans[size++] = mean;
      }
      allCounts[size - 1] += count;
    }
    return first(size, allMeans, allCounts, squaredError + other.squaredError);
  }

  /**
   * Merges the cheapest neighbours until at most {@code limit} centroids are left.
   *
   * <p>Each round merges about half of what is still too much, which comes close to merging one
   * cheapest pair at a time and needs no heap.
   */
  Centroids compressedTo(int limit) {
    double[] mean = means.clone();
    long[] count = counts.clone();
    double[] cost = new double[mean.length];
    double error = squaredError;
    int size = mean.length;
    while (size > limit) {
      for (int i = 0; i < size - 1; i++) {
        double gap = mean[i + 1] - mean[i];
        cost[i] = gap * gap * ((double) count[i] * count[i + 1] / (count[i] + count[i + 1]));
      }
      int merges = Math.min(size - limit, (size - limit) / 2 + limit / 16);
      double dearest =
          new KthSelector()
              .select(Arrays.copyOf(cost, size - 1), /* pivotsHeap= */ null, merges - 1);
      int kept = 0;
      for (int i = 0; i < size; i++, kept++) {
        mean[kept] = mean[i];
        count[kept] = count[i];
        if (merges > 0 && i < size - 1 && cost[i] <= dearest) {
          error += cost[i];
          merges--;
          i++;
          count[kept] += count[i];
          double moved = mean[kept] + (mean[i] - mean[kept]) * ((double) count[i] / count[kept]);
          mean[kept] = Math.min(moved, mean[i]);
        }
      }
      size = kept;
    }
    return first(size, mean, count, error);
  }

  private static Centroids first(int size, double[] means, long[] counts, double squaredError) {
    return new Centroids(Arrays.copyOf(means, size), Arrays.copyOf(counts, size), squaredError);
  }
}
