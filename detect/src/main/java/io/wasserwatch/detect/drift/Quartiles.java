package io.wasserwatch.detect.drift;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Robust measures of a few numbers, without interpolation. */
final class Quartiles {
  private Quartiles() {}

  /** The upper median of one number or more. */
  static double median(double[] numbers) {
    double[] sorted = numbers.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  /** The interquartile range; 0 for fewer than four numbers, where one outlier would decide it. */
  static double range(DoubleStream numbers) {
    double[] sorted = numbers.sorted().toArray();
    int last = sorted.length - 1;
    return sorted.length < 4 ? 0 : sorted[3 * last / 4] - sorted[last / 4];
  }
}
