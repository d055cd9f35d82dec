package io.wasserwatch.job.state;

import io.wasserwatch.detect.migration.StateFormat;
import java.io.IOException;
import java.io.Serial;
import java.io.UncheckedIOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The serializer of every {@link StoredType} type. It reads one version of the format, and writes
 * the current one. Flink migrates older state by reading it with the serializer that {@link
 * StoredSnapshot} restores, so every state must be registered when its operator opens. RocksDB
 * would otherwise label its old bytes with the new version at the next checkpoint.
 */
final class StoredSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1;

  private final String name;
  private final int version;
  private final transient StoredType<T> stored;

  StoredSerializer(String name, int version) {
    this.name = name;
    this.version = version;
    stored = Serializers.named(name);
  }

  @Serial
  private Object readResolve() {
    return new StoredSerializer<T>(name, version);
  }

  @Override
  public void serialize(T value, DataOutputView out) throws IOException {
    stored.writer().write(value, out);
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    return StateFormat.read(name, version, in, stored.reader());
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public T copy(T value) {
    if (isImmutableType()) {
      return value;
    }
    try {
      DataOutputSerializer bytes = new DataOutputSerializer(1024);
      serialize(value, bytes);
      return stored.reader().read(new DataInputDeserializer(bytes.wrapAsByteBuffer()));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  @Override
  public T copy(T value, T reuse) {
    return copy(value);
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public boolean isImmutableType() {
    return !stored.mutable();
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return this;
  }

  /** No instance is ever filled in, so there is none to reuse. */
  @Override
  public @Nullable T createInstance() {
    return null;
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new StoredSnapshot<>(name);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StoredSerializer<?> serializer
        && name.equals(serializer.name)
        && version == serializer.version;
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
