package io.wasserwatch.detect.copy;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A shingle on its way between steps. It is written once for all its buckets, and read only where
 * it has company, which most never have.
 */
public final class PackedShingle {
  /** At least one of these two is there. */
  private @Nullable Shingle shingle;

  private byte @Nullable [] bytes;

  private @Nullable Long place;

  private PackedShingle(@Nullable Shingle shingle, byte @Nullable [] bytes) {
    this.shingle = shingle;
    this.bytes = bytes;
  }

  public static PackedShingle of(Shingle shingle) {
    return new PackedShingle(shingle, null);
  }

  public Shingle get() {
    if (shingle == null) {
      shingle = ByteArrays.read(requireNonNull(bytes), Layout.readerOf(Shingle.class));
    }
    return shingle;
  }

  /** Its {@link CopyHash#placeOf place}, which is the same in all its buckets. */
  long place() {
    if (place == null) {
      place = CopyHash.placeOf(get());
    }
    return place;
  }

  public int byteCount() {
    return bytes().length;
  }

  private byte[] bytes() {
    if (bytes == null) {
      bytes = Layout.bytesOf(requireNonNull(shingle));
    }
    return bytes;
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeBytes(out, bytes());
  }

  public static PackedShingle readFrom(DataInput in) throws IOException {
    return new PackedShingle(null, Bytes.readBytes(in));
  }
}
