package io.wasserwatch.detect.duplicate;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * One window of a stream, and the partners that it is being compared with.
 *
 * @param step the window's {@link Window#step()}
 */
public record Round(Series series, long step, Span span, List<Watched> watched) {
  /**
   * A partner on the {@link WatchList}.
   *
   * @param isNew whether it was not on the list for the window before
   * @param held whether it stays on the list from now on, so that an alert can name it
   */
  public record Watched(String partner, boolean isNew, boolean held) {}

  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);
    Bytes.writeCount(out, step);
    span.writeTo(out);
    Bytes.writeCount(out, watched.size());
    for (Watched one : watched) {
      out.writeUTF(one.partner());
      out.writeBoolean(one.isNew());
      out.writeBoolean(one.held());
    }
  }

  public static Round readFrom(DataInput in) throws IOException {
    return new Round(
        Series.readFrom(in),
        Bytes.readCount(in),
        Span.readFrom(in),
        Bytes.readAll(
            in, from -> new Watched(from.readUTF(), from.readBoolean(), from.readBoolean())));
  }
}
