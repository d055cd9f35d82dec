package io.wasserwatch.detect.silence;

import io.wasserwatch.time.Patience;

/**
 * The settings of silence detection, in milliseconds.
 *
 * @param after a fixed length of silence, or {@link #LEARNED}
 * @param warmUpGaps the gaps between records that are learned before a stream is judged
 * @param warmUpMillis the time that they must span as well
 * @param learnsHabits whether a pause that keeps coming back becomes normal
 */
public record SilenceRule(
    long after, int warmUpGaps, long warmUpMillis, boolean learnsHabits, Patience patience) {
  /** Each stream is judged by its own pace. */
  public static final long LEARNED = 0;
}
