package io.wasserwatch.window;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.hash.Seeds;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Windows that depend on the order of records. Records wait until the frontier has passed them, and
 * are then taken by time; those of one time by content, so that arrival order never matters.
 */
abstract sealed class OrderedWindower extends Windower permits CountWindower, RecordWindower {
  private final NavigableMap<Long, List<double[]>> waiting = new TreeMap<>();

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
  public final void add(long time, double[] numbers, int from, int to) {
    waiting
        .computeIfAbsent(time, key -> new ArrayList<>(1))
        .add(kept(Arrays.copyOfRange(numbers, from, to)));
  }

  @Override
  public final long nextClosing() {
    return waiting.isEmpty() ? NEVER : waiting.firstKey() + 1;
  }

  @Override
  public final void close(long frontier, Series series, Consumer<Window> closed) {
    while (!waiting.isEmpty() && waiting.firstKey() < frontier) {
      Map.Entry<Long, List<double[]>> next = waiting.pollFirstEntry();
      closedUntil = next.getKey();
      next.getValue()
          .sort(
              Comparator.<double[]>comparingLong(OrderedWindower::scrambled)
                  .thenComparing(Arrays::compare));
      for (double[] numbers : next.getValue()) {
        take(next.getKey(), numbers, series, closed);
      }
    }
  }

  /** Sorting equal times by value would put the low values in one window, the high in the next. */
  private static long scrambled(double[] numbers) {
    return Seeds.mix(0, Arrays.hashCode(numbers));
  }

  @Override
  public final boolean isOpenBeyond(long time, int count) {
    return hasAtLeast(waiting, time, count);
  }

  @Override
  void writeOpen(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    Bytes.writeSteps(out, waiting.keySet().stream().mapToLong(Long::longValue).toArray());
    for (List<double[]> records : waiting.values()) {
      Bytes.writeAll(out, records, (numbers, to) -> Bytes.writeDoubles(to, numbers));
    }
  }

  @Override
  void readOpen(DataInput in) throws IOException {
    step = Bytes.readCount(in);
    for (long time : Bytes.readSteps(in)) {
      waiting.put(time, Bytes.readAll(in, Bytes::readDoubles));
    }
  }
}
