package io.wasserwatch.sketch;

import io.wasserwatch.Internal;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Optional;

/**
 * Counts of samples in buckets with finite edges, as metrics systems report them. It is written as
 * a run of numbers: lower edge, upper edge and count of each bucket, in rising order.
 */
@Internal
public final class Histogram {
  /** Counts up to this are exact as doubles, and many of them still add up within a long. */
  public static final double MAX_COUNT = 1e14;

  /**
   * The points that stand for a bucket. Four leave 7% of its width as W2 error against an even
   * spread, and are still too few distinct values for two one-bucket windows to match.
   */
  public static final int POINTS = 4;

  private final double[] buckets;

  private Histogram(double[] buckets) {
    this.buckets = buckets;
  }

  /**
   * Reads a run of numbers, and drops the empty buckets.
   *
   * @throws IllegalArgumentException if buckets overlap or fall, or a count is not a whole number
   */
  public static Histogram of(double[] numbers, int from, int to) {
    if ((to - from) % 3 != 0) {
      throw new IllegalArgumentException("a bucket is a lower edge, an upper edge and a count");
    }
    double[] kept = new double[to - from];
    int size = 0;
    double total = 0;
    for (int i = from; i < to; i += 3) {
      double count = numbers[i + 2];
      total += count;
      if (count < 0 || count != Math.rint(count) || total > MAX_COUNT) {
        throw new IllegalArgumentException(
            "counts must be whole numbers that add up to " + MAX_COUNT + " at most");
      }
      if (count == 0) {
        continue;
      }
      double least = size == 0 ? -UnitFunction.MAX_MAGNITUDE : kept[size - 2];
      if (!(least <= numbers[i]
          && numbers[i] <= numbers[i + 1]
          && numbers[i + 1] <= UnitFunction.MAX_MAGNITUDE)) {
        throw new IllegalArgumentException(
            "the edges of buckets must rise, within ±" + UnitFunction.MAX_MAGNITUDE);
      }
      if (size == 0 || kept[size - 3] != numbers[i + 1]) {
        kept[size] = numbers[i];
        kept[size + 1] = numbers[i + 1];
        size += 3;
      }
      kept[size - 1] += count;
    }
    return new Histogram(Arrays.copyOf(kept, size));
  }

  public double[] toArray() {
    return buckets.clone();
  }

  /** The number of samples. */
  public long count() {
    long count = 0;
    for (int i = 2; i < buckets.length; i += 3) {
      count += (long) buckets[i];
    }
    return count;
  }

  /**
   * What was added since an earlier state of a cumulative histogram. Buckets may have grown or
   * merged meanwhile. Empty if this histogram cannot have come from the earlier one.
   */
  public Optional<Histogram> since(Histogram earlier) {
    double[] added = buckets.clone();
    int at = 0;
    for (int i = 0; i < earlier.buckets.length; i += 3) {
      double lower = earlier.buckets[i];
      double upper = earlier.buckets[i + 1];
      // A bucket of one point may lie on the edge of the bucket before it.
      while (at < added.length
          && (added[at + 1] < upper
              || (at + 3 < added.length && added[at + 3] == lower && added[at + 4] == upper))) {
        at += 3;
      }
      if (at == added.length || added[at] > lower || added[at + 2] < earlier.buckets[i + 2]) {
        return Optional.empty();
      }
      added[at + 2] -= earlier.buckets[i + 2];
    }
    return Optional.of(of(added, 0, added.length));
  }

  /** The samples, spread evenly within each bucket. Takes no longer for larger counts. */
  public QuantileSketch sketch() {
    double[] values = new double[buckets.length / 3 * POINTS];
    long[] counts = new long[values.length];
    int size = 0;
    for (int i = 0; i < buckets.length; i += 3) {
      long count = (long) buckets[i + 2];
      long points = Math.min(count, POINTS);
      for (int point = 0; point < points; point++) {
        long before = count * point / points;
        long after = count * (point + 1) / points;
        double middle = (before + after) / (2.0 * count);
        values[size] =
            Math.min(buckets[i] + middle * (buckets[i + 1] - buckets[i]), buckets[i + 1]);
        counts[size++] = after - before;
      }
    }
    return QuantileSketch.ofCounts(Arrays.copyOf(values, size), Arrays.copyOf(counts, size));
  }
}
