package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.copy.Fingerprint;
import java.util.Arrays;

/** The recent past of a stream or of a kind: its level in each round, and its usual shape. */
final class LevelHistory {
  /** Four days of hourly windows. */
  static final int ROUNDS = 96;

  /** The latest round's first. NaN stands for a round without a normal window. */
  double[] levels = new double[0];

  long round;

  /** The running mean of the windows, each less its level. */
  double[] shape = new double[Fingerprint.CELLS];

  /** The running mean of their sizes. */
  double samples;

  /** The windows that were ever added. */
  long windows;

  /** Makes this the latest round. It has no level yet. */
  void advanceTo(long next) {
    levels = shifted(levels, levels.length == 0 ? 1 : next - round);
    round = next;
  }

  /** The values of the latest rounds, so many rounds later. The array may be reused. */
  static double[] shifted(double[] values, long rounds) {
    int shift = (int) Math.min(ROUNDS, rounds);
    double[] later =
        values.length == ROUNDS ? values : new double[Math.min(ROUNDS, values.length + shift)];
    System.arraycopy(values, 0, later, shift, later.length - shift);
    Arrays.fill(later, 0, shift, Double.NaN);
    return later;
  }

  /** Takes the latest round's window. */
  void add(double[] cells, long size) {
    levels[0] = Statistics.mean(cells);
    // The mean age of the windows in a running mean is then that of the levels.
    double weight = 1.0 / Math.min(++windows, ROUNDS / 2);
    for (int i = 0; i < shape.length; i++) {
      shape[i] += weight * (cells[i] - levels[0] - shape[i]);
    }
    samples += weight * (size - samples);
  }

  /** Whether any of so many latest rounds has a level. */
  boolean hasLevelWithin(int rounds) {
    return Arrays.stream(levels).limit(rounds).anyMatch(level -> !Double.isNaN(level));
  }
}
