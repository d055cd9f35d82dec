package io.wasserwatch.detect.replay;

import io.wasserwatch.function.Metric;

/**
 * The settings of replay detection.
 *
 * @param confirm the windows in a row that must repeat the past at one lag
 * @param windows the whole window lengths of the past that are kept
 * @param millis the age up to which they are kept
 */
public record ReplayRule(Metric metric, int confirm, int windows, long millis) {
  /** Bounds a stream's state, whatever the look-back's duration. */
  public static final int MOST_WINDOWS = 10_000;
}
