package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.window.Series;

/**
 * When some records of a stream were made.
 *
 * @param partitionTimes the fleet's time where each of the last records was read; none on bounded
 *     input
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Heartbeat(Series series, long[] times, long[] partitionTimes) {}
