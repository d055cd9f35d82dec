package io.wasserwatch.format.decode;

import java.util.Arrays;

/** A growing list of numbers, up to the limit for one record. */
public final class SampleBuffer {
  private double[] values = new double[64];
  private int size;

  public void add(double value) {
    if (size == values.length) {
      if (size == Limits.SAMPLES) {
        throw Limits.passed(Limits.SAMPLES, "samples in one record");
      }
      values = Arrays.copyOf(values, Math.min(2 * size, Limits.SAMPLES));
    }
    values[size++] = value;
  }

  public double[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
