package io.wasserwatch.detect.drift;

/**
 * A window measured against its stream's baseline.
 *
 * @param closest the baseline window that it resembles most
 * @param threshold the distance allowed for this window, {@code noise} included
 * @param noise the factor by which a window with few samples is noisier than usual
 * @param stuck whether the window is constant, which the stream's normal windows never are
 */
record Deviation(
    Outline outline,
    Outline closest,
    double distance,
    double threshold,
    double noise,
    boolean stuck) {
  boolean isOdd() {
    return distance > threshold;
  }

  /** Whether one window is evidence enough. */
  boolean isGlaring() {
    return distance > 2 * threshold;
  }
}
