package io.wasserwatch.job.format;

import java.util.Arrays;

/** A growing list of numbers, up to the limit for one record. */
final class Samples {
  private double[] values = new double[64];
  private int size;

  void add(double value) {
    if (size == values.length) {
      if (size == Limits.SAMPLES) {
        throw Limits.passed(Limits.SAMPLES, "samples in one record");
      }
      values = Arrays.copyOf(values, Math.min(2 * size, Limits.SAMPLES));
    }
    values[size++] = value;
  }

  double[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
