package io.wasserwatch.function;

import java.util.Arrays;

/** The inverse CDF of a distribution of samples: a rising step function on [0, 1]. */
public final class QuantileFunction extends UnitFunction {
  private final double[] values;
  private final long[] ranks;
  private final long count;
  private final double shareOfOne;
  private final double error;

  private QuantileFunction(double[] values, long[] ranks, double error) {
    this.values = values;
    this.ranks = ranks;
    this.count = ranks[ranks.length - 1];
    this.shareOfOne = 1.0 / count;
    this.error = error;
  }

  /** The exact inverse CDF of the samples, however many they are. */
  public static QuantileFunction of(double... samples) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    long[] counts = new long[sorted.length];
    Arrays.fill(counts, 1);
    return ofCounts(sorted, counts, 0);
  }

  /**
   * The inverse CDF of values in rising order, each of which occurs {@code counts[i]} times.
   *
   * @param error an upper bound on the W2 distance to the samples that the values stand for
   */
  public static QuantileFunction ofCounts(double[] values, long[] counts, double error) {
    if (values.length == 0 || values.length != counts.length) {
      throw new IllegalArgumentException("a distribution needs values, and a count for each");
    }
    long[] ranks = new long[counts.length];
    long rank = 0;
    for (int i = 0; i < values.length; i++) {
      requireUsable(values[i]);
      if (counts[i] <= 0 || (i > 0 && values[i] < values[i - 1])) {
        throw new IllegalArgumentException("values must rise and counts must be positive");
      }
      rank = Math.addExact(rank, counts[i]);
      ranks[i] = rank;
    }
    return new QuantileFunction(values.clone(), ranks, error);
  }

  /** The number of samples. */
  public long count() {
    return count;
  }

  /** The number of steps. */
  public int size() {
    return values.length;
  }

  /** The value of one step. */
  public double value(int step) {
    return values[step];
  }

  /** The number of samples on one step. */
  public long count(int step) {
    return ranks[step] - (step == 0 ? 0 : ranks[step - 1]);
  }

  @Override
  public double error() {
    return error;
  }

  @Override
  int pieces() {
    return values.length;
  }

  @Override
  double end(int piece) {
    // Most windows have no value twice, and then their ranks need not be fetched from memory.
    return (double) (count == values.length ? piece + 1 : ranks[piece]) / count;
  }

  @Override
  double width(int piece) {
    return count == values.length ? shareOfOne : count(piece) * shareOfOne;
  }

  @Override
  double valueAtStart(int piece) {
    return values[piece];
  }

  @Override
  double valueAtEnd(int piece) {
    return values[piece];
  }
}
