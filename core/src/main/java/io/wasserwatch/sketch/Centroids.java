package io.wasserwatch.sketch;

import java.util.Arrays;

/** Weighted values in rising order, and the error of moving every sample to one of them. */
final class Centroids {
  static final Centroids NONE = new Centroids(new double[0], new long[0], 0);

  /** A cost's grade is its exponent and two more bits, so one grade spans at most 25%. */
  private static final int GRADE_SHIFT = 50;

  private static final int GRADES = 256;

  final double[] means;
  final long[] counts;

  /** The root of the summed squared error. The sum itself would underflow on tiny values. */
  final double error;

  Centroids(double[] means, long[] counts, double error) {
    this.means = means;
    this.counts = counts;
    this.error = error;
  }

  /** The first {@code size} samples, with each run that spans at most {@code span} as one. */
  static Centroids of(double[] samples, int size, double span) {
    double[] sorted = BucketSort.sorted(samples, size);
    double[] means = new double[size];
    long[] counts = new long[size];
    int runs = 0;
    double error = 0; // Squared, in spans.
    for (int from = 0, to; from < size; from = to, runs++) {
      double first = sorted[from];
      double sum = 0;
      double squares = 0;
      for (to = from + 1; to < size && sorted[to] - first <= span; to++) {
        double offset = span == 0 ? 0 : (sorted[to] - first) / span;
        sum += offset;
        squares += offset * offset;
      }
      counts[runs] = (long) to - from;
      means[runs] = first;
      if (sum > 0) {
        means[runs] = Math.min(first + span * (sum / counts[runs]), sorted[to - 1]);
        error += Math.max(0, squares - sum * sum / counts[runs]);
      }
    }
    return first(runs, means, counts, span * Math.sqrt(error));
  }

  int size() {
    return means.length;
  }

  /** The place of the centroid nearest to a value. There must be one. */
  int nearest(double value) {
    // Rising and falling input needs no search.
    if (value >= means[means.length - 1] || value <= means[0]) {
      return value <= means[0] ? 0 : means.length - 1;
    }
    int below = 0;
    for (int span = means.length; span > 1; span -= span >>> 1) {
      int half = span >>> 1;
      below += half & isNegative(means[below + half] - value);
    }
    int above = Math.min(below + 1, means.length - 1);
    return below + ((above - below) & isNegative((means[above] - value) - (value - means[below])));
  }

  /** All ones or all zeros. A branch here would be mispredicted every other time. */
  private static int isNegative(double value) {
    return (int) (Double.doubleToRawLongBits(value) >> 63);
  }

  /** Both lists in a new one, with equal values joined. */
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
    return first(size, allMeans, allCounts, Math.hypot(error, other.error));
  }

  /**
   * Merges the cheapest neighbours until {@code limit} centroids are left.
   *
   * <p>Each round merges about half of what is still too much, which comes close to merging one
   * cheapest pair at a time and needs no heap.
   */
  Centroids compressedTo(int limit) {
    double[] mean = means.clone();
    long[] count = counts.clone();
    // The counts again as doubles, so that the costs can be worked out with vector instructions.
    double[] weight = new double[mean.length];
    Arrays.setAll(weight, i -> (double) counts[i]);
    double[] cost = new double[mean.length];
    int size = mean.length;
    // Gaps are magnified if the whole range is small, so that their squares do not underflow.
    double scale = Math.scalb(1.0, Math.max(0, -Math.getExponent(mean[size - 1] - mean[0])));
    double merged = 0;
    while (size > limit) {
      for (int i = 0; i < size - 1; i++) {
        double gap = (mean[i + 1] - mean[i]) * scale;
        cost[i] = gap * gap * (weight[i] * weight[i + 1] / (weight[i] + weight[i + 1]));
      }
      int excess = size - limit;
      double tooDear = boundOfCheapest(cost, size - 1, Math.min(excess, excess / 2 + limit / 16));
      cost[size - 1] = tooDear;
      int kept = 0;
      for (int i = 0; i < size; i++, kept++) {
        // 1 to merge with the next centroid, and 0 to keep this one as it is.
        int next = -(isNegative(cost[i] - tooDear) & (-excess >> 31));
        double added = next * weight[i + next];
        double total = weight[i] + added;
        double moved = mean[i] + (mean[i + next] - mean[i]) * (added / total);
        mean[kept] = Math.min(moved, mean[i + next]);
        weight[kept] = total;
        count[kept] = count[i] + next * count[i + next];
        merged += next * cost[i];
        excess -= next;
        i += next;
      }
      size = kept;
    }
    return first(size, mean, count, Math.hypot(error, Math.sqrt(merged) / scale));
  }

  /** A bound above about {@code wanted} of the costs, and at least one: a selection by counting. */
  private static double boundOfCheapest(double[] cost, int size, int wanted) {
    int lowest = Integer.MAX_VALUE;
    for (int i = 0; i < size; i++) {
      lowest = Math.min(lowest, grade(cost[i]));
    }
    int[] histogram = new int[GRADES + 1];
    for (int i = 0; i < size; i++) {
      histogram[Math.min(GRADES, grade(cost[i]) - lowest)]++;
    }
    int grades = 0;
    for (int found = 0; found < wanted && grades < GRADES; grades++) {
      found += histogram[grades];
    }
    return Double.longBitsToDouble((long) (lowest + grades) << GRADE_SHIFT);
  }

  private static int grade(double cost) {
    return (int) (Double.doubleToRawLongBits(cost) >>> GRADE_SHIFT);
  }

  private static Centroids first(int size, double[] means, long[] counts, double error) {
    return new Centroids(Arrays.copyOf(means, size), Arrays.copyOf(counts, size), error);
  }
}
