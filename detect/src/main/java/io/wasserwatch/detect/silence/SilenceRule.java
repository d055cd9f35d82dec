package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.time.TimeTolerance;

/**
 * The settings of silence detection, in milliseconds.
 *
 * @param after a fixed length of silence, or {@link #LEARNED}
 * @param warmUpGaps the gaps between records that are learned before a stream is judged
 * @param warmUpMillis the time that they must span as well
 * @param learnsRoutines whether a pause that keeps coming back becomes normal
 */
public record SilenceRule(
    long after,
    int warmUpGaps,
    long warmUpMillis,
    boolean learnsRoutines,
    TimeTolerance tolerance) {
  /** Each stream is judged by its usual gaps between records. */
  public static final long LEARNED = 0;
}
