package io.wasserwatch.job.state;

import io.wasserwatch.detect.migration.StateFormat;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.jspecify.annotations.Nullable;

/** Tells Flink to use a {@link StoredSerializer}, where it would fall back on Kryo. */
final class StoredTypeInformation<T> extends GenericTypeInfo<T> {
  private static final long serialVersionUID = 1;

  private final String name;

  @SuppressWarnings("unchecked") // The class of a generic type has no arguments.
  StoredTypeInformation(String name) {
    super((Class<T>) Serializers.named(name).type());
    this.name = name;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new StoredSerializer<>(name, StateFormat.VERSION);
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof StoredTypeInformation;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StoredTypeInformation<?> info && name.equals(info.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
