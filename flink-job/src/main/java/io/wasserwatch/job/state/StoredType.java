package io.wasserwatch.job.state;

import io.wasserwatch.detect.bytes.Bytes;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * A type that is stored or shuffled, and its bytes. {@link Serializers} lists them. Savepoints know
 * a type by its name and the format's version, never by its class.
 *
 * @param mutable whether an operator changes values in place, so that a snapshot must copy them
 */
public record StoredType<T>(
    String name, Class<?> type, boolean mutable, Bytes.Writer<T> writer, Bytes.Reader<T> reader) {

  /** The type as Flink knows it. */
  public TypeInformation<T> info() {
    return new StoredTypeInformation<>(name);
  }
}
