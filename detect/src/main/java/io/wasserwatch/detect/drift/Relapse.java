package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.UsualRange;
import java.util.Arrays;

/**
 * Finds a fault that begins just after another has ended. No window shows that, if each holds part
 * of one of the two; but the readings between them are back in the range from before the alert.
 */
final class Relapse {
  /** Fewer readings in the range, or less than a fifth of a window, may be a dip of the fault. */
  private static final int FEWEST_CALM = 3;

  /** The readings in a row that were in the range when the last window ended. */
  int calm;

  /** Whether the episode has had one. A fault that comes yet again is restless, and no news. */
  boolean hasCome;

  /** The readings from the first two that are out of the range again after a time; else none. */
  Readings in(Readings readings, UsualRange range, long after, double usualSamples) {
    double[] values = readings.values();
    int inRange = calm;
    for (int i = 0; i + 1 < values.length; i++) {
      if (inRange >= Math.max(FEWEST_CALM, Math.round(usualSamples / 5))
          && readings.times()[i] >= after
          && !range.holds(values[i])
          && !range.holds(values[i + 1])) {
        return new Readings(
            Arrays.copyOfRange(readings.times(), i, values.length),
            Arrays.copyOfRange(values, i, values.length));
      }
      inRange = range.holds(values[i]) ? inRange + 1 : 0;
    }
    return Readings.UNKNOWN;
  }

  /** Takes a window that has closed. */
  void pass(Readings readings, UsualRange range) {
    calm = 0;
    for (double value : readings.values()) {
      calm = range.holds(value) ? calm + 1 : 0;
    }
  }
}
