package io.wasserwatch.job.source;

import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Topics as the job's input. */
public final class KafkaInput {
  /** The consumer's properties, unless the user sets others. */
  public static final Map<String, String> CONSUMER =
      Map.of(
          "isolation.level", "read_committed",
          "allow.auto.create.topics", "false",
          "max.poll.records", "20000",
          // The broker gathers records for this long, or a job that keeps up would fetch them one
          // by one.
          "fetch.max.wait.ms", "250",
          "fetch.min.bytes", "1048576",
          // The system's own size: Kafka's 64 KB take many calls for each fetch.
          "receive.buffer.bytes", "-1",
          // Records in a new partition must be read before --lateness has passed.
          "partition.discovery.interval.ms", "2000",
          // The consumer's own hundreds of metrics; Flink's pendingRecords stays.
          "register.consumer.metrics", "false");

  private KafkaInput() {}

  /** Reads the topics until the job is stopped, or with {@code --until-end} what they hold now. */
  public static DataStream<SourceRecord> read(StreamExecutionEnvironment env, Settings given) {
    Settings settings = InputOptions.forCluster(given);
    Properties properties = KafkaOptions.client(settings, CONSUMER);
    KafkaSourceBuilder<KafkaMessage> kafka =
        KafkaSource.<KafkaMessage>builder()
            .setGroupId(settings.get(KafkaOptions.NAME))
            .setProperties(properties)
            .setDeserializer(new Messages())
            .setStartingOffsets(
                switch (settings.get(KafkaOptions.FROM)) {
                  case EARLIEST -> OffsetsInitializer.earliest();
                  case LATEST -> new FromLatest();
                });
    KafkaOptions.inputPattern(settings)
        .ifPresentOrElse(
            kafka::setTopicPattern, () -> kafka.setTopics(KafkaOptions.inputTopics(settings)));
    if (settings.get(KafkaOptions.UNTIL_END)) {
      kafka.setBounded(OffsetsInitializer.latest());
      DataStream<KafkaMessage> messages =
          env.fromSource(kafka.build(), WatermarkStrategy.noWatermarks(), "kafka")
              .uid("kafka-until-end");
      return MessageInput.read(messages, settings, true);
    }
    return env.fromSource(
            new LiveSource(kafka.build(), properties, settings),
            WatermarkStrategy.noWatermarks(),
            "kafka",
            Serializers.SOURCE_RECORD.info())
        .uid("kafka");
  }

  /**
   * Starts at the end. Flink's own would also go there when retention has passed a stored offset,
   * and skip the whole backlog.
   */
  private static final class FromLatest implements OffsetsInitializer {
    private static final long serialVersionUID = 1;

    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever offsets) {
      return offsets.endOffsets(partitions);
    }

    @Override
    @SuppressWarnings("deprecation") // The connector's interface demands the type.
    public OffsetResetStrategy getAutoOffsetResetStrategy() {
      return OffsetResetStrategy.EARLIEST;
    }
  }

  private static final class Messages implements KafkaRecordDeserializationSchema<KafkaMessage> {
    private static final long serialVersionUID = 1;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<KafkaMessage> out) {
      out.collect(
          new KafkaMessage(
              record.topic(),
              record.partition(),
              record.offset(),
              record.timestamp(),
              record.key(),
              withSchemaId(record)));
    }

    /** A schema's id in a header has the form of the prefix that it replaces. */
    private static byte @Nullable [] withSchemaId(ConsumerRecord<byte[], byte[]> record) {
      Header id = record.headers().lastHeader("__value_schema_id");
      if (id == null || id.value() == null || record.value() == null) {
        return record.value();
      }
      return ByteBuffer.allocate(id.value().length + record.value().length)
          .put(id.value())
          .put(record.value())
          .array();
    }

    @Override
    public TypeInformation<KafkaMessage> getProducedType() {
      return Serializers.KAFKA_MESSAGE.info();
    }
  }
}
