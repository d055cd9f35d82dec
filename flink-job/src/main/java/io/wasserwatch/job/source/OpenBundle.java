package io.wasserwatch.job.source;

import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A bundle that is being collected in two passes: the first counts its records, and the second
 * copies them.
 */
final class OpenBundle {
  private static final long[] NONE = {};

  private final Series series;
  private final NumberLayout layout;
  private long lastTime;
  private long shortestGap;
  private int size;
  private int length;

  private long[] fleetTimes = NONE;
  private Map<Integer, byte[]> originals = Map.of();

  private int filled;
  private long[] times = NONE;
  private long[] ends = NONE;
  private long[] offsets = NONE;
  private double[] numbers = {};

  OpenBundle(Series series, NumberLayout layout, long firstTime, @Nullable OpenBundle before) {
    lastTime = before == null ? firstTime : before.lastTime;
    shortestGap = before == null ? 0 : before.shortestGap;
    this.series = series;
    this.layout = layout;
  }

  NumberLayout layout() {
    return layout;
  }

  Series series() {
    return series;
  }

  long lastTime() {
    return lastTime;
  }

  /** Between two records of the stream in a row, also in its bundles before; 0 if not known. */
  long shortestGap() {
    return shortestGap;
  }

  int length() {
    return length;
  }

  /** Counts a record of this many numbers. */
  void expect(long time, int count) {
    long gap = Math.abs(time - lastTime);
    shortestGap = gap > 0 && (shortestGap == 0 || gap < shortestGap) ? gap : shortestGap;
    lastTime = time;
    size++;
    length += count;
  }

  /** Notes the fleet's time at the record that was counted last, and perhaps its bytes. */
  void stamp(long fleetTime, byte @Nullable [] original) {
    if (fleetTimes.length < size) {
      fleetTimes = Arrays.copyOf(fleetTimes, 2 * size - 1);
    }
    fleetTimes[size - 1] = fleetTime;
    if (original != null) {
      originals = originals.isEmpty() ? new HashMap<>() : originals;
      originals.put(size - 1, original);
    }
  }

  /** Takes the next of the counted records: its several numbers, or else its single one. */
  void fill(long time, long offset, double single, double @Nullable [] several) {
    if (filled == 0) {
      times = new long[size];
      ends = new long[size];
      offsets = new long[size];
      numbers = size == 1 && several != null ? several : new double[length];
    }
    int start = filled == 0 ? 0 : (int) ends[filled - 1];
    if (several == null) {
      numbers[start] = single;
    } else if (size > 1) {
      System.arraycopy(several, 0, numbers, start, several.length);
    }
    times[filled] = time;
    offsets[filled] = offset;
    ends[filled++] = start + (several == null ? 1L : several.length);
  }

  Provenance provenance(TopicPartition partition) {
    return new Provenance(
        partition.topic(),
        partition.partition(),
        offsets,
        Arrays.copyOf(fleetTimes, size),
        originals);
  }

  Bundle close(@Nullable Provenance provenance) {
    return new Bundle(series, layout, times, ends, numbers, provenance);
  }
}
