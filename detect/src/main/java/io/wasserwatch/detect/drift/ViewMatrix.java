package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * A list of views of one size, laid out flat: one row for each cell, with a place for each view.
 * The distances to all of them are then loops without a reduction, which the compiler vectorises.
 *
 * <p>Only appending writes to the arrays, and removing copies them. So a {@link #prefix} can share
 * them, and never changes.
 */
final class ViewMatrix extends AbstractList<QuantileVector> implements RandomAccess {
  private static final int LEAST_GROWTH = 4;
  private static final int MOST_GROWTH = 16;
  private static final float[] NO_FLOATS = {};
  private static final double[] NO_DOUBLES = {};
  private static final long[] NO_LONGS = {};

  /** The rows, end to end. They are floats, since Java 17 vectorises no conversion. */
  private float[] heights = NO_FLOATS;

  private int cells;

  private double[] lows = NO_DOUBLES;
  private double[] resolutions = NO_DOUBLES;
  private long[] samples = NO_LONGS;
  private long[] steps = NO_LONGS;
  private int size;

  /** The views before a step. Steps rise, so these are the first ones. */
  ViewMatrix prefix(long before) {
    ViewMatrix first = new ViewMatrix();
    first.heights = heights;
    first.cells = cells;
    first.lows = lows;
    first.resolutions = resolutions;
    first.samples = samples;
    first.steps = steps;
    first.size = size;
    while (first.size > 0 && steps[first.size - 1] >= before) {
      first.size--;
    }
    return first;
  }

  /** Whether this is an unchanged {@link #prefix} of the whole of the other. */
  boolean isSameAs(ViewMatrix other) {
    return size == other.size && (size == 0 || steps == other.steps);
  }

  long lastStep() {
    return size == 0 ? Long.MIN_VALUE : steps[size - 1];
  }

  /** Puts the L² distance to each view into an array. They are right to about seven digits. */
  void measure(QuantileVector view, double[] distances) {
    float[] scales = new float[size];
    float[] shifts = new float[size];
    float[] rises = new float[size];
    for (int i = 0; i < size; i++) {
      double shift = lows[i] - view.low();
      // Each pair is measured in a unit of its own size, which keeps the squares within range.
      distances[i] = Math.abs(shift) + view.range() + resolutions[i] * QuantileVector.TOP;
      double scale = 1 / (distances[i] + Double.MIN_NORMAL);
      scales[i] = (float) (view.resolution * scale);
      shifts[i] = (float) (shift * scale);
      rises[i] = (float) (resolutions[i] * scale);
    }
    float[] sums = new float[size];
    double[] widths = Grid.widths(view.size());
    // Java 17 vectorises a loop only if it has the same index into each array.
    float[] row = new float[size];
    for (int cell = 0; cell < cells && size > 0; cell++) {
      System.arraycopy(heights, cell * steps.length, row, 0, size);
      float own = view.heights[cell];
      float width = (float) widths[cell];
      for (int i = 0; i < sums.length; i++) {
        float gap = shifts[i] + (rises[i] * row[i] - scales[i] * own);
        sums[i] += width * gap * gap;
      }
    }
    for (int i = 0; i < size; i++) {
      distances[i] *= Math.sqrt(sums[i]);
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public QuantileVector get(int i) {
    Objects.checkIndex(i, size);
    char[] own = new char[cells];
    for (int cell = 0; cell < own.length; cell++) {
      own[cell] = (char) heights[cell * steps.length + i];
    }
    return new QuantileVector(lows[i], resolutions[i], own, samples[i], steps[i]);
  }

  @Override
  public boolean add(QuantileVector view) {
    if (size == steps.length || size == 0) {
      cells = view.size();
      copy(size + Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, size)), size, size);
    }
    for (int cell = 0; cell < cells; cell++) {
      heights[cell * steps.length + size] = view.heights[cell];
    }
    lows[size] = view.low();
    resolutions[size] = view.resolution;
    samples[size] = view.samples();
    steps[size++] = view.step();
    modCount++;
    return true;
  }

  @Override
  public QuantileVector remove(int i) {
    QuantileVector removed = get(i);
    removeRange(i, i + 1);
    return removed;
  }

  @Override
  protected void removeRange(int from, int to) {
    if (from < to) {
      copy(steps.length, from, to);
      size -= to - from;
      modCount++;
    }
  }

  /** Moves to new arrays, and leaves out the views from one place up to another. */
  private void copy(int capacity, int from, int to) {
    float[] old = heights;
    heights = new float[cells * capacity];
    for (int cell = 0; cell < cells && size > 0; cell++) {
      System.arraycopy(old, cell * steps.length, heights, cell * capacity, from);
      System.arraycopy(old, cell * steps.length + to, heights, cell * capacity + from, size - to);
    }
    lows = copied(lows, new double[capacity], from, to);
    resolutions = copied(resolutions, new double[capacity], from, to);
    samples = copied(samples, new long[capacity], from, to);
    steps = copied(steps, new long[capacity], from, to);
  }

  private <A> A copied(A old, A fresh, int from, int to) {
    System.arraycopy(old, 0, fresh, 0, from);
    System.arraycopy(old, to, fresh, from, size - to);
    return fresh;
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeSteps(out, Arrays.copyOf(steps, size));
    Bytes.writeSteps(out, Arrays.copyOf(samples, size));
    Bytes.writeCount(out, cells);
    ByteBuffer bytes = ByteBuffer.allocate(size * (12 + 2 * cells));
    for (int i = 0; i < size; i++) {
      bytes.putDouble(lows[i]).putInt(ScoreList.highBits(resolutions[i]));
      for (int cell = 0; cell < cells; cell++) {
        bytes.putChar((char) heights[cell * steps.length + i]);
      }
    }
    Bytes.writeBytes(out, bytes.array());
  }

  static ViewMatrix readFrom(DataInput in) throws IOException {
    ViewMatrix views = new ViewMatrix();
    views.steps = Bytes.readSteps(in);
    views.samples = Bytes.readSteps(in);
    views.size = views.steps.length;
    views.cells = Bytes.readSize(in);
    views.heights = new float[views.cells * views.size];
    views.lows = new double[views.size];
    views.resolutions = new double[views.size];
    ByteBuffer bytes = ByteBuffer.wrap(Bytes.readBytes(in));
    for (int i = 0; i < views.size; i++) {
      views.lows[i] = bytes.getDouble();
      views.resolutions[i] = ScoreList.fromHighBits(bytes.getInt());
      for (int cell = 0; cell < views.cells; cell++) {
        views.heights[cell * views.size + i] = bytes.getChar();
      }
    }
    return views;
  }
}
