package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import java.io.DataInput;
import java.io.IOException;

/**
 * Reads the windows that waited for matching in version 1 of the format. They are embedded again
 * when used.
 */
public final class WindowVersion1 {
  private WindowVersion1() {}

  public static EmbeddedWindow read(DataInput in) throws IOException {
    Series series = Series.readFrom(in);
    Bytes.readSize(in); // The length of the rest.
    return EmbeddedWindow.withoutSignature(Window.readContentFrom(series, in));
  }

  /** A copy for a route, which has a signature of another layout before it. */
  public static EmbeddedWindow readRouted(DataInput in) throws IOException {
    in.readFully(new byte[Integer.BYTES + 4 * Double.BYTES]);
    Bytes.readDoubles(in);
    return read(in);
  }
}
