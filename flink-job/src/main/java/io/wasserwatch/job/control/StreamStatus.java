package io.wasserwatch.job.control;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.migration.StateFormat;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.window.Series;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What a job under {@code --control} publishes of a stream, when it begins, ends or closes a
 * window.
 *
 * @param windowMillis the usual time between its windows; 0 while that is not known
 * @param warmUpLeft the windows that its warm-up still needs
 * @param score that of its latest window; null before the first
 * @param forgotten whether the job has dropped the stream
 * @param signal what its latest window was recognised as
 */
public record StreamStatus(
    Series series,
    long windowMillis,
    int warmUpLeft,
    @Nullable Score score,
    boolean forgotten,
    SignalType signal) {
  /** Of a gauge, or of a stream that has no window to tell by. */
  public StreamStatus(
      Series series, long windowMillis, int warmUpLeft, @Nullable Score score, boolean forgotten) {
    this(series, windowMillis, warmUpLeft, score, forgotten, SignalType.GAUGE);
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(StateFormat.VERSION);
    series.writeTo(out);
    Bytes.writeCount(out, windowMillis);
    Bytes.writeCount(out, warmUpLeft);
    Bytes.writeOptional(out, score, Layout::write);
    out.writeBoolean(forgotten);
    signal.writeTo(out);
  }

  public byte[] toBytes() {
    return ByteArrays.write(this, StreamStatus::writeTo);
  }

  public static StreamStatus readFrom(DataInput in) throws IOException {
    if (in.readByte() != StateFormat.VERSION) {
      throw new IOException("it is from another release");
    }
    return new StreamStatus(
        Series.readFrom(in),
        Bytes.readCount(in),
        Bytes.readSize(in),
        Bytes.readOptional(in, Layout.readerOf(Score.class)),
        in.readBoolean(),
        SignalType.readFrom(in));
  }
}
