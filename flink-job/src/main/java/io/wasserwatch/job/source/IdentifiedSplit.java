package io.wasserwatch.job.source;

import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.Uuid;

/**
 * A partition's split together with the id of its topic. Offsets mean nothing in another topic of
 * the same name, and Flink's own split does not tell the two apart.
 */
final class IdentifiedSplit extends KafkaPartitionSplit {
  private final Uuid topicId;

  IdentifiedSplit(KafkaPartitionSplit split, Uuid topicId) {
    super(split.getTopicPartition(), split.getStartingOffset());
    this.topicId = topicId;
  }

  /** Whether a split was read from another topic than the one that has this id now. */
  static boolean isOfAnother(KafkaPartitionSplit split, Uuid topicId) {
    // Some brokers give no ids.
    return split instanceof IdentifiedSplit stored
        && !stored.topicId.equals(Uuid.ZERO_UUID)
        && !topicId.equals(Uuid.ZERO_UUID)
        && !stored.topicId.equals(topicId);
  }

  /** Flink's bytes, after the id. A split with Flink's own version number has no id. */
  record Serializer(SimpleVersionedSerializer<KafkaPartitionSplit> flink)
      implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    /** Far from Flink's own, which begin at 0. */
    private static final int VERSION = 1_000;

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      Uuid id = split instanceof IdentifiedSplit identified ? identified.topicId : Uuid.ZERO_UUID;
      DataOutputSerializer out = new DataOutputSerializer(128);
      out.writeUTF(id.toString());
      SimpleVersionedSerialization.writeVersionAndSerialize(flink, split, out);
      return out.getCopyOfBuffer();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version != VERSION) {
        return flink.deserialize(version, bytes);
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      Uuid id = Uuid.fromString(in.readUTF());
      return new IdentifiedSplit(
          SimpleVersionedSerialization.readVersionAndDeSerialize(flink, in), id);
    }
  }
}
