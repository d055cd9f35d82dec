package io.wasserwatch.detect.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A stream, and the way it is cut.
 *
 * @param group limits which streams are compared with each other; empty for none
 */
public record Series(String stream, String group, WindowSpec spec) {
  /** Tells apart the kinds of record that one name may carry, which never share a window. */
  public String key() {
    return keyOf(stream);
  }

  public static String streamOf(String key) {
    return key.substring(1);
  }

  /** The key of a stream that is cut as the one with the given key is. */
  public static String keyLike(String key, String stream) {
    return key.charAt(0) + stream;
  }

  /** The key of another stream that is cut the same way. */
  public String keyOf(String name) {
    return switch (spec.unit()) {
      case TIME, COUNT, AUTO -> "s".concat(name);
      case RECORD -> "r".concat(name);
      case CURVE -> "c".concat(name);
    };
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(stream);
    out.writeUTF(group);
    spec.writeTo(out);
  }

  public static Series readFrom(DataInput in) throws IOException {
    return new Series(in.readUTF(), in.readUTF(), WindowSpec.readFrom(in));
  }
}
