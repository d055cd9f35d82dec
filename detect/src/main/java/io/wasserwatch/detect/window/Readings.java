package io.wasserwatch.detect.window;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A window's readings in the order of time. Those of one time are in an order that follows from
 * their values.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by its content.
public record Readings(long[] times, double[] values) {
  /** Those of a window that holds batches or histograms, or more readings than it keeps. */
  public static final Readings UNKNOWN = new Readings(new long[0], new double[0]);

  public int size() {
    return times.length;
  }

  /** The readings before a time. */
  public Readings before(long time) {
    int size = 0;
    while (size < times.length && times[size] < time) {
      size++;
    }
    return new Readings(Arrays.copyOf(times, size), Arrays.copyOf(values, size));
  }

  Readings map(DoubleUnaryOperator change) {
    return new Readings(times, Arrays.stream(values).map(change).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Readings that
        && Arrays.equals(times, that.times)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(times);
  }
}
