package io.wasserwatch.job.edge;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * A window as bytes. It is written once for all its copies, and most of those are never read: a
 * window that is alone in its route, or whose stream has no partner, is dropped as it came.
 */
public final class SerializedWindow {
  private final Series series;
  private final byte[] rest;

  private SerializedWindow(Series series, byte[] rest) {
    this.series = series;
    this.rest = rest;
  }

  public static SerializedWindow of(Window window) {
    DataOutputSerializer out = new DataOutputSerializer(2048);
    try {
      window.writeContentTo(out);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new SerializedWindow(window.series(), out.getCopyOfBuffer());
  }

  public Series series() {
    return series;
  }

  public Window unpack() {
    try {
      return Window.readContentFrom(series, new DataInputDeserializer(rest));
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  int bytes() {
    return rest.length;
  }

  /** About the memory of a window's function: two numbers for each of its steps or points. */
  static long bytesUnpacked(Window window) {
    int size =
        window.function() instanceof Curve curve
            ? curve.size()
            : ((QuantileFunction) window.function()).size();
    return 2L * Double.BYTES * size;
  }

  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);
    Bytes.writeBytes(out, rest);
  }

  public static SerializedWindow readFrom(DataInput in) throws IOException {
    return new SerializedWindow(Series.readFrom(in), Bytes.readBytes(in));
  }
}
