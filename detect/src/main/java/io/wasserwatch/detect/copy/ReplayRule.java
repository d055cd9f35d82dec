package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.join.Mutes;
import io.wasserwatch.function.Metric;

/**
 * The settings of replay detection.
 *
 * @param confirm the windows in a row that must repeat one stream's past at one lag
 * @param windows the look-back in whole windows, or 0 if it is a duration
 * @param millis the look-back as a duration, or 0
 */
public record ReplayRule(Metric metric, int confirm, int windows, long millis, Mutes mutes) {
  /**
   * For how long a window is remembered, given the usual time from one whole window to the next.
   */
  long lifetime(double windowMillis) {
    return windows == 0 ? millis : (long) ((windows + 0.5) * windowMillis);
  }
}
