package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Radius;
import io.wasserwatch.function.Metric;

/**
 * The settings of outlier detection.
 *
 * @param routing says which windows are compared and when; its radius is {@link #CLOSE}
 * @param warmUpWindows the windows that a stream must have had neighbours for
 * @param warmUpMillis the time that they must span as well
 * @param acceptAfter the windows after which a stream's new place is normal
 * @param acceptAfterMillis the time that they must span as well
 */
public record OutlierRule(
    MatchRule routing,
    int warmUpWindows,
    long warmUpMillis,
    int acceptAfter,
    long acceptAfterMillis) {
  /** A stream has close neighbours if one is usually within this share of the spread. */
  public static final Radius CLOSE = new Radius(0.5, true);

  /** The windows in a row that must have no neighbour. */
  static final int CONFIRM = 3;

  /** The windows in a row with a neighbour that end an episode. */
  static final int RECOVER = 2;

  Metric metric() {
    return routing.metric();
  }
}
