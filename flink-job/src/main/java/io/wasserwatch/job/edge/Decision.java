package io.wasserwatch.job.edge;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.window.Series;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What the job has decided for a stream, or has restored: the length of its windows, or its type.
 *
 * @param signal null if this is about the length
 */
public record Decision(Series series, @Nullable SignalType signal) {
  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);
    Bytes.writeOptional(out, signal, SignalType::writeTo);
  }

  public static Decision readFrom(DataInput in) throws IOException {
    return new Decision(Series.readFrom(in), Bytes.readOptional(in, SignalType::readFrom));
  }
}
