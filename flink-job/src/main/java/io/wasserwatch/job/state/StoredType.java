package io.wasserwatch.job.state;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * A type that is stored or shuffled, and its bytes. {@link Serializers} lists them. Savepoints know
 * a type by its name and the format's version, never by its class.
 *
 * @param mutable whether an operator changes values in place, so that a snapshot must copy them
 */
public record StoredType<T>(
    String name,
    Class<?> type,
    boolean mutable,
    Bytes.Writer<T> writer,
    Bytes.VersionedReader<T> reader) {

  /** Refuses bytes that a later release wrote. */
  public static void requireKnown(int version) throws IOException {
    if (version > Bytes.VERSION) {
      throw new IOException(
          "the state has format version "
              + version
              + ", from a later release; this one reads up to "
              + Bytes.VERSION);
    }
  }

  /** The type as Flink knows it. */
  public TypeInformation<T> info() {
    return new StoredTypeInformation<>(name);
  }
}
