package io.wasserwatch.benchmarks.ingest;

import com.tdunning.math.stats.MergingDigest;
import io.wasserwatch.detect.bytes.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** A t-digest in Flink's state, in the digest's own byte format. */
public final class DigestType extends GenericTypeInfo<MergingDigest> {
  private static final long serialVersionUID = 1;

  DigestType() {
    super(MergingDigest.class);
  }

  @Override
  public TypeSerializer<MergingDigest> createSerializer(SerializerConfig config) {
    return new Serializer();
  }

  /** Flink builds it by its name. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<MergingDigest> {
    public Snapshot() {
      super(Serializer::new);
    }
  }

  private static final class Serializer extends TypeSerializerSingleton<MergingDigest> {
    private static final long serialVersionUID = 1;

    /** Writing compresses a digest, and a snapshot writes it while the operator copies it. */
    private static ByteBuffer bytes(MergingDigest digest) {
      synchronized (digest) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * digest.byteSize());
        digest.asBytes(bytes);
        return ByteBuffer.wrap(Arrays.copyOf(bytes.array(), bytes.position()));
      }
    }

    @Override
    public void serialize(MergingDigest digest, DataOutputView out) throws IOException {
      Bytes.writeBytes(out, bytes(digest).array());
    }

    @Override
    public MergingDigest deserialize(DataInputView in) throws IOException {
      return MergingDigest.fromBytes(ByteBuffer.wrap(Bytes.readBytes(in)));
    }

    @Override
    public MergingDigest deserialize(MergingDigest reuse, DataInputView in) throws IOException {
      return deserialize(in);
    }

    @Override
    public MergingDigest copy(MergingDigest digest) {
      return MergingDigest.fromBytes(bytes(digest));
    }

    @Override
    public MergingDigest copy(MergingDigest digest, MergingDigest reuse) {
      return copy(digest);
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
      Bytes.writeBytes(out, Bytes.readBytes(in));
    }

    @Override
    public MergingDigest createInstance() {
      return new MergingDigest(100);
    }

    @Override
    public boolean isImmutableType() {
      return false;
    }

    @Override
    public int getLength() {
      return -1;
    }

    @Override
    public TypeSerializerSnapshot<MergingDigest> snapshotConfiguration() {
      return new Snapshot();
    }
  }
}
