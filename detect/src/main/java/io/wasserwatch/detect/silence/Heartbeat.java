package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.window.Series;

/**
 * When some records of a stream were made.
 *
 * @param skew how far the stream's clock is ahead of the fleet's
 * @param heardAt the fleet's time at the last record; unknown on bounded input
 * @param onChangeSince from when the stream is known to report only changes; else the largest long
 * @param fileEnd where a file with this stream ends, or the smallest long
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Heartbeat(
    Series series, long[] times, @Count long skew, long heardAt, long onChangeSince, long fileEnd) {
  public Heartbeat(Series series, long[] times, long skew, long heardAt, long onChangeSince) {
    this(series, times, skew, heardAt, onChangeSince, Long.MIN_VALUE);
  }

  /** Says only how far one of the stream's files goes. */
  public static Heartbeat ofFileEnd(Series series, long time) {
    return new Heartbeat(series, new long[0], 0, PartitionClock.UNKNOWN, Long.MAX_VALUE, time);
  }
}
