package io.wasserwatch.job.source;

import io.wasserwatch.job.format.Observation;
import io.wasserwatch.job.state.Bundle;
import io.wasserwatch.job.state.Trail;
import io.wasserwatch.window.Form;
import io.wasserwatch.window.Series;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A bundle that is still being filled. */
final class OpenBundle {
  private final Series series;
  private final Form form;
  private long[] times = new long[4];
  private long[] ends = new long[4];
  private long[] offsets = new long[4];
  private double[] numbers = new double[4];
  private int size;
  private int length;
  private long fleetTime;
  private long fleetTimeBefore;
  private Map<Integer, byte[]> originals = Map.of();

  OpenBundle(Series series, Form form) {
    this.series = series;
    this.form = form;
  }

  Form form() {
    return form;
  }

  Series series() {
    return series;
  }

  long firstTime() {
    return times[0];
  }

  int length() {
    return length;
  }

  void add(Observation observation) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      offsets = Arrays.copyOf(offsets, 2 * size);
    }
    double[] more = observation.numbers();
    if (length + more.length > numbers.length) {
      numbers = Arrays.copyOf(numbers, Math.max(2 * length, length + more.length));
    }
    System.arraycopy(more, 0, numbers, length, more.length);
    length += more.length;
    times[size] = observation.time();
    ends[size++] = length;
  }

  /** Notes where the record that was added last comes from. */
  void trace(long offset, long fleetTimeThere, byte @Nullable [] original) {
    offsets[size - 1] = offset;
    fleetTimeBefore = fleetTime;
    fleetTime = fleetTimeThere;
    if (original != null) {
      originals = originals.isEmpty() ? new HashMap<>() : originals;
      originals.put(size - 1, original);
    }
  }

  Trail trail(TopicPartition partition) {
    long[] fleetTimes =
        size == 1 ? new long[] {fleetTime} : new long[] {fleetTimeBefore, fleetTime};
    return new Trail(
        partition.topic(),
        partition.partition(),
        Arrays.copyOf(offsets, size),
        fleetTimes,
        originals);
  }

  Bundle close(@Nullable Trail trail) {
    return new Bundle(
        series,
        form,
        Arrays.copyOf(times, size),
        Arrays.copyOf(ends, size),
        Arrays.copyOf(numbers, length),
        trail);
  }
}
