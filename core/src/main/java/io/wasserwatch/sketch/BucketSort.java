package io.wasserwatch.sketch;

import io.wasserwatch.Internal;
import java.util.Arrays;

/** Sorts a buffer of samples by their place between the least and the greatest. */
@Internal
public final class BucketSort {
  /** Up to this many samples, in all or in one bucket, are left to simpler sorts. */
  private static final int FEW = 24;

  private BucketSort() {}

  /**
   * The first {@code size} samples in rising order. They must be finite, and not −0.
   *
   * <p>A comparison sort spends most of its time on mispredicted branches, and this has few.
   */
  public static double[] sorted(double[] samples, int size) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    int falls = 0;
    for (int i = 0; i < size; i++) {
      double sample = samples[i];
      falls += sample < greatest ? 1 : 0;
      least = sample < least ? sample : least;
      greatest = sample > greatest ? sample : greatest;
    }
    double[] sorted = Arrays.copyOf(samples, size);
    if (falls == 0) {
      return sorted;
    }
    int buckets = 2 * size;
    double scale = (buckets - 1) / (greatest - least);
    if (size <= FEW || Double.isInfinite(scale)) {
      Arrays.sort(sorted);
      return sorted;
    }
    int[] starts = new int[buckets + 1];
    for (int i = 0; i < size; i++) {
      starts[(int) ((samples[i] - least) * scale)]++;
    }
    for (int bucket = 1; bucket <= buckets; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    for (int i = size - 1; i >= 0; i--) {
      sorted[--starts[(int) ((samples[i] - least) * scale)]] = samples[i];
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      if (starts[bucket + 1] - starts[bucket] > FEW) {
        Arrays.sort(sorted, starts[bucket], starts[bucket + 1]);
      }
    }
    finishByInsertion(sorted);
    return sorted;
  }

  private static void finishByInsertion(double[] values) {
    for (int i = 1; i < values.length; i++) {
      double value = values[i];
      int place = i;
      for (; place > 0 && values[place - 1] > value; place--) {
        values[place] = values[place - 1];
      }
      values[place] = value;
    }
  }
}
