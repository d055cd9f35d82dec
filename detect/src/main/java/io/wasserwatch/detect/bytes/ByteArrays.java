package io.wasserwatch.detect.bytes;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Writes a value to an array of bytes, and reads it back. */
public final class ByteArrays {

  private ByteArrays() {}

  public static <T> byte[] write(T value, Bytes.Writer<T> writer) {
    ByteArrayOutputStream bytes = new UnlockedOutput();
    try {
      writer.write(value, new DataOutputStream(bytes));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  public static <T> T read(byte[] bytes, Bytes.Reader<T> reader) {
    try {
      return reader.read(new DataInputStream(new UnlockedInput(bytes)));
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  /** The JDK's streams take a lock for each single byte, which costs more than the byte does. */
  @SuppressWarnings("UnsynchronizedOverridesSynchronized")
  private static final class UnlockedOutput extends ByteArrayOutputStream {

    /** A shingle of two full windows fits. */
    UnlockedOutput() {
      super(1_280);
    }

    @Override
    public void write(int next) {
      if (count < buf.length) {
        buf[count++] = (byte) next;
      } else {
        super.write(next);
      }
    }
  }

  /** It inherits a fast read of many bytes. */
  @SuppressWarnings({"UnsynchronizedOverridesSynchronized", "InputStreamSlowMultibyteRead"})
  private static final class UnlockedInput extends ByteArrayInputStream {

    UnlockedInput(byte[] bytes) {
      super(bytes);
    }

    @Override
    public int read() {
      return pos < count ? Byte.toUnsignedInt(buf[pos++]) : -1;
    }
  }
}
