package io.wasserwatch.job.state;

import io.wasserwatch.detect.migration.StateFormat;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Names a type and the format's version in a savepoint. Savepoints hold this class's name. */
public final class StoredSnapshot<T> implements TypeSerializerSnapshot<T> {
  private String name;
  private int version = StateFormat.VERSION;

  /** For Flink, which then calls {@link #readSnapshot}. */
  public StoredSnapshot() {
    this("");
  }

  StoredSnapshot(String name) {
    this.name = name;
  }

  @Override
  public int getCurrentVersion() {
    return StateFormat.VERSION;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    out.writeUTF(name);
  }

  @Override
  public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
    StateFormat.requireKnown(version);
    this.version = version;
    name = in.readUTF();
  }

  @Override
  public TypeSerializer<T> restoreSerializer() {
    return new StoredSerializer<>(name, version);
  }

  @Override
  public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
      TypeSerializerSnapshot<T> old) {
    if (!(old instanceof StoredSnapshot<T> snapshot && name.equals(snapshot.name))) {
      return TypeSerializerSchemaCompatibility.incompatible();
    }
    return snapshot.version == version
        ? TypeSerializerSchemaCompatibility.compatibleAsIs()
        : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
  }
}
