package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import java.io.DataInput;
import java.io.IOException;

/** The version of the state that is written, and the way to it from the released ones. */
public final class StateFormat {
  /** It rises with the first change to the bytes of any stored type after a release. */
  public static final int VERSION = 3;

  private static final Layout UPGRADING =
      new Layout(old -> Incidents2.upgrade(Copies2.detail(old)));

  private StateFormat() {}

  /** Refuses bytes that a later release wrote. */
  public static void requireKnown(int version) throws IOException {
    if (version > VERSION) {
      throw new IOException(
          "the state has format version "
              + version
              + ", from a later release; this one reads up to "
              + VERSION);
    }
  }

  /**
   * Reads one value as a version wrote it.
   *
   * @param type the name that savepoints know the value's type by
   * @param reader reads today's bytes
   */
  public static <T> T read(String type, int version, DataInput in, Bytes.Reader<T> reader)
      throws IOException {
    return switch (version) {
      case VERSION -> reader.read(in);
      case 2 -> UPGRADING.convert(Version2.upgrade(type, in), reader);
      case 1 -> UPGRADING.convert(Version1.upgrade(type, in), reader);
      default -> throw new IOException("there is no state format " + version);
    };
  }
}
