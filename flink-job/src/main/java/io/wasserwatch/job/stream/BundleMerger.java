package io.wasserwatch.job.stream;

import io.wasserwatch.job.edge.Bundle;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts one stream's records of bounded input in the order of time. They leave in short bundles, so
 * that windows close between them much as they do on a topic.
 */
final class BundleMerger {
  private static final int MOST_NUMBERS = 8_192;

  private final Queue<Cursor> waiting =
      new PriorityQueue<>(
          Comparator.comparingLong(Cursor::time).thenComparingLong(cursor -> cursor.arrival));
  private final long[] times;
  private final long[] ends;
  private double[] numbers = new double[MOST_NUMBERS];
  private int size;
  private int length;
  private long arrivals;

  /** A bundle that the records in the arrays are like. */
  private @Nullable Bundle model;

  /** A bundle, and its earliest record that has not been taken. */
  private static final class Cursor {
    final Bundle bundle;
    final long arrival;

    /** Null if the records are in order. */
    final int @Nullable [] order;

    int taken;

    Cursor(Bundle bundle, long arrival) {
      this.bundle = bundle;
      this.arrival = arrival;
      long[] times = bundle.times();
      int sorted = 1;
      while (sorted < times.length && times[sorted - 1] <= times[sorted]) {
        sorted++;
      }
      order =
          sorted >= times.length
              ? null
              : IntStream.range(0, times.length)
                  .boxed()
                  .sorted(Comparator.comparingLong(i -> times[i]))
                  .mapToInt(i -> i)
                  .toArray();
    }

    int record() {
      return order == null ? taken : order[taken];
    }

    long time() {
      return bundle.times()[record()];
    }
  }

  BundleMerger(int mostRecords) {
    times = new long[mostRecords];
    ends = new long[mostRecords];
  }

  void add(Bundle bundle) {
    waiting.add(new Cursor(bundle, arrivals++));
  }

  /**
   * Hands over the full bundles of records up to a watermark, and at the end of the input the rest.
   */
  void release(long watermark, Consumer<Bundle> out) {
    while (!waiting.isEmpty() && waiting.element().time() <= watermark) {
      Cursor cursor = waiting.remove();
      Bundle bundle = cursor.bundle;
      if (model != null
          && (model.layout() != bundle.layout() || !model.series().equals(bundle.series()))) {
        flush(out);
      }
      model = bundle;
      long until = waiting.isEmpty() ? watermark : Math.min(watermark, waiting.element().time());
      for (; cursor.taken < bundle.size() && cursor.time() <= until; cursor.taken++) {
        append(bundle, cursor.record());
        if (size == times.length || length >= MOST_NUMBERS) {
          flush(out);
        }
      }
      if (cursor.taken < bundle.size()) {
        waiting.add(cursor);
      }
    }
    if (watermark == Long.MAX_VALUE) {
      flush(out);
    }
  }

  private void append(Bundle bundle, int record) {
    int count = bundle.end(record) - bundle.start(record);
    if (length + count > numbers.length) {
      numbers = Arrays.copyOf(numbers, length + count);
    }
    System.arraycopy(bundle.numbers(), bundle.start(record), numbers, length, count);
    length += count;
    times[size] = bundle.times()[record];
    ends[size++] = length;
  }

  private void flush(Consumer<Bundle> out) {
    if (size > 0 && model != null) {
      out.accept(
          new Bundle(
              model.series(),
              model.layout(),
              Arrays.copyOf(times, size),
              Arrays.copyOf(ends, size),
              Arrays.copyOf(numbers, length),
              null));
    }
    size = 0;
    length = 0;
  }
}
