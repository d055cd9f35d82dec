package io.wasserwatch.job.source;

import io.wasserwatch.detect.migration.StateFormat;
import io.wasserwatch.detect.time.FleetClock;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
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
 * Flink's Kafka source, with a watermark that follows the median stream. The readers report to the
 * enumerator, which keeps the {@link FleetClock} and answers with its time.
 */
final class LiveSource implements Source<SourceRecord, KafkaPartitionSplit, LiveSource.State> {
  private static final long serialVersionUID = 1;

  private final KafkaSource<KafkaMessage> kafka;
  private final Properties consumer;
  private final Settings settings;

  LiveSource(KafkaSource<KafkaMessage> kafka, Properties consumer, Settings settings) {
    this.kafka = kafka;
    this.consumer = consumer;
    this.settings = settings;
  }

  /** What the enumerator stores. */
  record State(KafkaSourceEnumState partitions, Map<Integer, Long> streamTimes) {}

  /** From a reader to the enumerator. */
  record Report(boolean caughtUp, List<FleetClock.PartitionSample> samples)
      implements SourceEvent {}

  /** From a reader that has dropped the restored splits of deleted topics. */
  record Dropped(List<String> splits) implements SourceEvent {}

  /** The enumerator's answer. */
  record Answer(FleetClock.Time fleet) implements SourceEvent {}

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<SourceRecord, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    return new LiveReader(
        kafka.createReader(context), context, new BacklogProbe(consumer), settings);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, State> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return new LiveEnumerator(
        kafka.createEnumerator(context), context, clock(context, Map.of()), List.of());
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, State> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, State state) throws IOException {
    KafkaSourceEnumState before = state.partitions();
    List<KafkaPartitionSplit> assigned =
        new ArrayList<>(stillRead(before.assignedSplits(), settings));
    List<KafkaPartitionSplit> unassigned =
        new ArrayList<>(stillRead(before.unassignedSplits(), settings));
    List<KafkaPartitionSplit> missing =
        ofMissingTopics(Stream.concat(assigned.stream(), unassigned.stream()).toList(), settings);
    assigned.removeAll(missing);
    unassigned.removeAll(missing);
    return new LiveEnumerator(
        kafka.restoreEnumerator(
            context,
            new KafkaSourceEnumState(assigned, unassigned, before.initialDiscoveryFinished())),
        context,
        clock(context, state.streamTimes()),
        missing.stream().map(KafkaPartitionSplit::splitId).toList());
  }

  /**
   * Flink's reader would wait for the position in such a split, fail, and do so again at each
   * restore.
   */
  static List<KafkaPartitionSplit> ofMissingTopics(
      List<KafkaPartitionSplit> splits, Settings settings) {
    if (splits.isEmpty() || !settings.has(KafkaOptions.TOPIC_PATTERN)) {
      return List.of();
    }
    try (Topics topics = new Topics(settings)) {
      Set<String> names = topics.names();
      return splits.stream().filter(split -> !names.contains(split.getTopic())).toList();
    } catch (RunException noAnswer) {
      return List.of();
    }
  }

  /** Flink's source would go on with every topic in its state, whatever the options say now. */
  static List<KafkaPartitionSplit> stillRead(
      Collection<KafkaPartitionSplit> splits, Settings settings) {
    return splits.stream().filter(split -> KafkaOptions.reads(settings, split.getTopic())).toList();
  }

  private FleetClock clock(SplitEnumeratorContext<?> context, Map<Integer, Long> streamTimes) {
    return new FleetClock(
        context.currentParallelism(), WindowOptions.tolerance(settings), streamTimes);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return new IdentifiedSplit.Serializer(kafka.getSplitSerializer());
  }

  @Override
  public SimpleVersionedSerializer<State> getEnumeratorCheckpointSerializer() {
    return new StateSerializer(kafka.getEnumeratorCheckpointSerializer());
  }

  private record StateSerializer(SimpleVersionedSerializer<KafkaSourceEnumState> partitions)
      implements SimpleVersionedSerializer<State> {
    @Override
    public int getVersion() {
      return StateFormat.VERSION;
    }

    @Override
    public byte[] serialize(State state) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(1024);
      SimpleVersionedSerialization.writeVersionAndSerialize(partitions, state.partitions(), out);
      out.writeInt(state.streamTimes().size());
      for (Map.Entry<Integer, Long> stream : state.streamTimes().entrySet()) {
        out.writeInt(stream.getKey());
        out.writeLong(stream.getValue());
      }
      return out.getCopyOfBuffer();
    }

    @Override
    public State deserialize(int version, byte[] bytes) throws IOException {
      StateFormat.requireKnown(version);
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      State state =
          new State(
              SimpleVersionedSerialization.readVersionAndDeSerialize(partitions, in),
              new HashMap<>());
      for (int left = in.readInt(); left > 0; left--) {
        state.streamTimes().put(in.readInt(), in.readLong());
      }
      return state;
    }
  }
}
