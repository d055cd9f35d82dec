package io.wasserwatch.detect.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Takes values through their stored form. */
public final class Reread {
  private Reread() {}

  /** The value after writing and reading it, which must use up exactly the bytes written. */
  public static <T> T of(T value, Bytes.Writer<T> writer, Bytes.Reader<T> reader) {
    return from(ByteArrays.write(value, writer), reader);
  }

  /** The same for a value that {@link Layout} writes. */
  @SuppressWarnings("unchecked") // It is read as its own class.
  public static <T> T of(T value) {
    return (T) from(Layout.bytesOf(value), Layout.readerOf(value.getClass()));
  }

  public static <T> T from(byte[] bytes, Bytes.Reader<T> reader) {
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    try {
      T value = reader.read(new DataInputStream(in));
      assertThat(in.available()).as("bytes left unread").isZero();
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
