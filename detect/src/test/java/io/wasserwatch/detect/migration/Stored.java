package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.drift.DriftState;
import java.io.IOException;
import java.io.InputStream;

/** The detectors that release 0.1.0 stored. The files are never made again. */
public final class Stored {
  private Stored() {}

  public static DriftState drift(String name, long lastEnd) throws IOException {
    return read(
        name + ".drift", in -> Version1.drift(Layout.read(Format1.Drift.class, in), lastEnd));
  }

  public static <T> T read(String file, Bytes.Reader<T> reader) throws IOException {
    try (InputStream in = Stored.class.getResourceAsStream("/version-1/" + file)) {
      return Reread.from(in.readAllBytes(), reader);
    }
  }
}
