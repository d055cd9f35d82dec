package io.wasserwatch.detect.drift;

import java.util.Arrays;

/** Robust measures of a few numbers, without interpolation. */
final class Quartiles {
  private Quartiles() {}

  /** The upper median of one number or more. */
  static double median(double[] numbers) {
    double[] sorted = numbers.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }
}
