package io.wasserwatch.detect.drift;

import io.wasserwatch.function.Metric;

/**
 * The settings of drift detection.
 *
 * @param warmUpWindows the whole windows that are learned before a stream is judged, at least 2
 * @param warmUpMillis the time that the warm-up must span as well
 * @param acceptAfter the whole windows after which a change is normal, or {@link #NEVER}
 */
public record DriftRule(Metric metric, int warmUpWindows, long warmUpMillis, int acceptAfter) {
  /** Neither a lasting change nor a habit becomes normal. */
  public static final int NEVER = Integer.MAX_VALUE;
}
