package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.window.Series;

/**
 * When some records of a stream were made.
 *
 * @param skew how far the stream's clock is ahead of the fleet's
 * @param heardAt the fleet's time at the last record; unknown on bounded input
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Heartbeat(Series series, long[] times, long skew, long heardAt) {}
