package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one slide. It keeps single readings with their times while they are few, since a
 * distribution forgets their order. Beyond that, or with a batch, it keeps a sketch.
 */
final class Pane {
  /** Up to here a sketch would keep every value too. */
  static final int MOST_READINGS = QuantileSketch.EXACT_VALUES;

  private long[] times = {};
  private double[] values = {};
  private int size;
  private @Nullable QuantileSketch sketch;

  void add(long time, double[] numbers, int from, int to) {
    if (sketch == null && to == from + 1 && size < MOST_READINGS) {
      insert(time, numbers[from] + 0.0); // Adding zero turns -0.0 into 0.0.
      return;
    }
    QuantileSketch all = sketch();
    for (int i = from; i < to; i++) {
      all.add(numbers[i]);
    }
  }

  void add(QuantileSketch samples) {
    sketch().merge(samples);
  }

  void add(Pane other) {
    if (other.sketch != null) {
      add(other.sketch);
    }
    for (int i = 0; i < other.size; i++) {
      add(other.times[i], other.values, i, i + 1);
    }
  }

  private void insert(long time, double value) {
    if (size == times.length) {
      times = Arrays.copyOf(times, Math.max(16, 2 * size));
      values = Arrays.copyOf(values, times.length);
    }
    int place = size++;
    for (;
        place > 0
            && (times[place - 1] > time
                || (times[place - 1] == time && isAfter(values[place - 1], value)));
        place--) {
      times[place] = times[place - 1];
      values[place] = values[place - 1];
    }
    times[place] = time;
    values[place] = value;
  }

  /** An order that follows from the values alone, but looks random, as their true order would. */
  private static boolean isAfter(double one, double other) {
    return Seeds.mix(0, Double.doubleToLongBits(one))
        > Seeds.mix(0, Double.doubleToLongBits(other));
  }

  private QuantileSketch sketch() {
    if (sketch == null) {
      sketch = QuantileSketch.of(Arrays.copyOf(values, size));
      times = new long[0];
      values = new double[0];
      size = 0;
    }
    return sketch;
  }

  long count() {
    return sketch == null ? size : sketch.count();
  }

  Readings readings() {
    return new Readings(Arrays.copyOf(times, size), Arrays.copyOf(values, size));
  }

  QuantileFunction quantiles() {
    return (sketch == null ? QuantileSketch.of(Arrays.copyOf(values, size)) : sketch).quantiles();
  }

  /** The samples of some panes together. */
  static Pane of(Collection<Pane> panes) {
    if (panes.size() == 1) {
      return panes.iterator().next();
    }
    Pane all = new Pane();
    panes.forEach(all::add);
    return all;
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeOptional(out, sketch, QuantileSketch::writeTo);
    if (sketch == null) {
      Bytes.writeSteps(out, Arrays.copyOf(times, size));
      Bytes.writeDoubles(out, Arrays.copyOf(values, size));
    }
  }

  static Pane readFrom(DataInput in) throws IOException {
    Pane pane = new Pane();
    pane.sketch = Bytes.readOptional(in, QuantileSketch::readFrom);
    if (pane.sketch == null) {
      pane.times = Bytes.readSteps(in);
      pane.values = Bytes.readDoubles(in);
      pane.size = pane.times.length;
    }
    return pane;
  }
}
