package io.wasserwatch.job.state;

import io.wasserwatch.detect.migration.StateFormat;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** Tells Flink to use a {@link StoredSerializer}, where it would fall back on Kryo. */
final class StoredTypeInformation<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1;

  private final String name;

  StoredTypeInformation(String name) {
    this.name = name;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new StoredSerializer<>(name, StateFormat.VERSION);
  }

  @Override
  @SuppressWarnings("unchecked") // The class of a generic type has no arguments.
  public Class<T> getTypeClass() {
    return (Class<T>) Serializers.named(name).type();
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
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
