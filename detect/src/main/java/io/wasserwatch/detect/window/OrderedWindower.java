package io.wasserwatch.detect.window;

import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Windows that depend on the order of records. Records wait until the stream's watermark has passed
 * them, and are then taken by time; those of one time by content, so that arrival order never
 * matters.
 */
abstract sealed class OrderedWindower extends Windower permits CountWindower, RecordWindower {
  final NavigableMap<Long, List<double[]>> waiting = new TreeMap<>();

  /** The slides that have been filled so far. */
  long step;

  OrderedWindower(WindowSpec spec) {
    super(spec);
  }

  abstract void take(long time, double[] numbers, Series series, Consumer<Window> closed);

  /** What is kept of a record while it waits. */
  double[] kept(double[] numbers) {
    return numbers;
  }

  @Override
  final void put(long time, double[] numbers, int from, int to) {
    hold(time, kept(Arrays.copyOfRange(numbers, from, to)));
  }

  final void hold(long time, double[] kept) {
    waiting.computeIfAbsent(time, key -> new ArrayList<>(1)).add(kept);
  }

  @Override
  final long nextClosing() {
    return waiting.isEmpty() ? NEVER : waiting.firstKey() + 1;
  }

  @Override
  public final void close(long streamWatermark, Series series, Consumer<Window> closed) {
    while (!waiting.isEmpty() && waiting.firstKey() < streamWatermark) {
      Map.Entry<Long, List<double[]>> next = waiting.pollFirstEntry();
      closedUntil = next.getKey();
      for (double[] numbers : shuffled(next.getValue())) {
        take(next.getKey(), numbers, series, closed);
      }
    }
  }

  /**
   * The records of one time, in an order that follows from their contents but looks random. Low
   * values or equal ones side by side would make one window unlike the next.
   */
  private static List<double[]> shuffled(List<double[]> records) {
    if (records.size() > 1) {
      records.sort(Arrays::compare);
      long seed = 0;
      for (double[] numbers : records) {
        seed = Seeds.mix(seed, Arrays.hashCode(numbers));
      }
      for (int last = records.size() - 1; last > 0; last--) {
        Collections.swap(records, last, Math.floorMod(Seeds.mix(seed, last), last + 1));
      }
    }
    return records;
  }

  @Override
  final boolean isOpenBeyond(long time, int count) {
    return hasAtLeast(waiting, time, count);
  }
}
