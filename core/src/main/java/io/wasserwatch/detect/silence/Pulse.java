package io.wasserwatch.detect.silence;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.window.Series;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * When some records of a stream were made.
 *
 * @param fleetTimes the fleet's time where each of the last records was read; none on bounded input
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Pulse(Series series, long[] times, long[] fleetTimes) {
  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);
    Bytes.writeSteps(out, times);
    Bytes.writeSteps(out, fleetTimes);
  }

  public static Pulse readFrom(DataInput in) throws IOException {
    return new Pulse(Series.readFrom(in), Bytes.readSteps(in), Bytes.readSteps(in));
  }
}
