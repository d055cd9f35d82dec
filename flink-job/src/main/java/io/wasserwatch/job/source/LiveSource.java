package io.wasserwatch.job.source;

import io.wasserwatch.job.format.Message;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.rule.WindowOptions;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.time.FleetClock;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Flink's Kafka source, with a watermark that follows the bulk of the streams. The readers report
 * to the enumerator, which keeps the {@link FleetClock} and answers with its time.
 */
final class LiveSource implements Source<Arrival, KafkaPartitionSplit, LiveSource.State> {
  private static final long serialVersionUID = 1;

  private final KafkaSource<Message> kafka;
  private final Properties consumer;
  private final Settings settings;

  LiveSource(KafkaSource<Message> kafka, Properties consumer, Settings settings) {
    this.kafka = kafka;
    this.consumer = consumer;
    this.settings = settings;
  }

  /** What the enumerator stores. */
  record State(KafkaSourceEnumState partitions, Map<Integer, Long> votes) {}

  /** From a reader to the enumerator. */
  record Report(boolean caughtUp, List<FleetClock.Ballot> ballots) implements SourceEvent {}

  /** The enumerator's answer. */
  record Answer(FleetClock.Tick tick) implements SourceEvent {}

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<Arrival, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    return new LiveReader(
        kafka.createReader(context), context, new BacklogProbe(consumer), settings);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, State> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return new LiveEnumerator(kafka.createEnumerator(context), context, clock(context, Map.of()));
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, State> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, State state) throws IOException {
    KafkaSourceEnumState before = state.partitions();
    KafkaSourceEnumState partitions =
        new KafkaSourceEnumState(
            stillRead(before.assignedSplits(), settings),
            stillRead(before.unassignedSplits(), settings),
            before.initialDiscoveryFinished());
    return new LiveEnumerator(
        kafka.restoreEnumerator(context, partitions), context, clock(context, state.votes()));
  }

  /** Flink's source would go on with every topic in its state, whatever the options say now. */
  static List<KafkaPartitionSplit> stillRead(
      Collection<KafkaPartitionSplit> splits, Settings settings) {
    return splits.stream().filter(split -> KafkaOptions.reads(settings, split.getTopic())).toList();
  }

  private FleetClock clock(SplitEnumeratorContext<?> context, Map<Integer, Long> votes) {
    return new FleetClock(context.currentParallelism(), WindowOptions.patience(settings), votes);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return kafka.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<State> getEnumeratorCheckpointSerializer() {
    return new StateSerializer(kafka.getEnumeratorCheckpointSerializer());
  }

  private record StateSerializer(SimpleVersionedSerializer<KafkaSourceEnumState> partitions)
      implements SimpleVersionedSerializer<State> {
    @Override
    public int getVersion() {
      return Stored.VERSION;
    }

    @Override
    public byte[] serialize(State state) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(1024);
      SimpleVersionedSerialization.writeVersionAndSerialize(partitions, state.partitions(), out);
      out.writeInt(state.votes().size());
      for (Map.Entry<Integer, Long> vote : state.votes().entrySet()) {
        out.writeInt(vote.getKey());
        out.writeLong(vote.getValue());
      }
      return out.getCopyOfBuffer();
    }

    @Override
    public State deserialize(int version, byte[] bytes) throws IOException {
      Stored.requireKnown(version);
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      State state =
          new State(
              SimpleVersionedSerialization.readVersionAndDeSerialize(partitions, in),
              new HashMap<>());
      for (int left = in.readInt(); left > 0; left--) {
        state.votes().put(in.readInt(), in.readLong());
      }
      return state;
    }
  }
}
