package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.function.Metric;

/**
 * The settings of drift detection. Distances are in the metric's units.
 *
 * @param warmUpWindows the whole windows that are learned before a stream is judged, at least 2
 * @param warmUpMillis the time that the warm-up must span as well
 * @param acceptAfter the whole windows after which a change is normal, or {@link #NEVER}
 * @param acceptAfterMillis the time that the change must span as well
 * @param minChange the distance up to which nothing is drift
 * @param threshold a fixed threshold, or {@link #LEARNED}
 */
public record DriftRule(
    Metric metric,
    int warmUpWindows,
    long warmUpMillis,
    int acceptAfter,
    long acceptAfterMillis,
    Sensitivity sensitivity,
    double minChange,
    double threshold,
    Direction direction) {
  /** The default for {@link #acceptAfter}, with a day: enough windows to learn a change from. */
  public static final int USUAL_WINDOWS = 24;

  /** No lasting change becomes normal. */
  public static final int NEVER = Integer.MAX_VALUE;

  /** Each stream learns its own threshold. */
  public static final double LEARNED = 0;

  public DriftRule {
    if (warmUpWindows < 2 || acceptAfter < 1 || !(minChange >= 0 && threshold >= 0)) {
      throw new IllegalArgumentException(
          "a warm-up needs two windows, acceptance needs one, and no distance is negative");
    }
  }

  /** This rule for a device. Limits in a stream's units mean nothing there. */
  public DriftRule forDevice() {
    return new DriftRule(
        Metric.lp(2),
        warmUpWindows,
        warmUpMillis,
        acceptAfter,
        acceptAfterMillis,
        sensitivity,
        0,
        LEARNED,
        Direction.BOTH);
  }

  /** This rule with a warm-up of at least so many windows. */
  public DriftRule withWarmUp(int windows) {
    return new DriftRule(
        metric,
        Math.max(windows, warmUpWindows),
        warmUpMillis,
        acceptAfter,
        acceptAfterMillis,
        sensitivity,
        minChange,
        threshold,
        direction);
  }

  Grid grid() {
    return Grid.of(metric);
  }

  public boolean accepts() {
    return acceptAfter != NEVER;
  }

  /** Whether this is {@code --accept-after auto}, under which time does not end a grave fault. */
  boolean acceptsWithCare() {
    return acceptAfter == USUAL_WINDOWS && acceptAfterMillis == Views.DAY;
  }

  boolean learnsThreshold() {
    return threshold == LEARNED;
  }

  /** {@link #minChange} as a norm. */
  double leastChange() {
    return metric.toNorm(minChange);
  }
}
