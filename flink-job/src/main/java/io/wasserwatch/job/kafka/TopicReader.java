package io.wasserwatch.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The committed records of one topic, from its beginning unless told otherwise. For one thread. */
public final class TopicReader implements AutoCloseable {
  private static final Map<String, String> CONSUMER =
      Map.of(
          "isolation.level",
          "read_committed",
          "enable.auto.commit",
          "false",
          "auto.offset.reset",
          "earliest",
          "allow.auto.create.topics",
          "false",
          "max.poll.records",
          "10000",
          "receive.buffer.bytes",
          "-1",
          "fetch.max.wait.ms",
          "100");

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final String topic;
  private Predicate<TopicPartition> wanted = any -> true;

  /**
   * Connects. A topic that does not exist has no partitions.
   *
   * @param group that of {@link #commit}, if any
   */
  public TopicReader(Settings settings, String topic, @Nullable String group) {
    this(settings, topic, group, Map.of());
  }

  /** The same, with properties that the user cannot override. */
  TopicReader(Settings settings, String topic, @Nullable String group, Map<String, String> fixed) {
    this.topic = topic;
    Properties client = KafkaOptions.client(settings, CONSUMER);
    client.putAll(fixed);
    if (group != null) {
      client.setProperty("group.id", group);
    }
    consumer =
        new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    try {
      assign();
      consumer.seekToBeginning(partitions());
    } catch (KafkaException refused) {
      close();
      throw refused;
    }
  }

  /**
   * Connects to a topic that the user has named.
   *
   * @param cure what to say if there is no such topic
   */
  public static TopicReader open(
      Settings settings, String topic, String cure, @Nullable String group) {
    try (Topics topics = new Topics(settings)) {
      if (!topics.names().contains(topic)) {
        throw new RunException(
            "there is no topic '%s' on %s; %s"
                .formatted(topic, KafkaOptions.brokers(settings), cure));
      }
    }
    return new TopicReader(settings, topic, group);
  }

  Set<TopicPartition> partitions() {
    return consumer.assignment();
  }

  private void assign() {
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .filter(wanted)
            .toList());
  }

  /** Reads only the partition that a producer chooses for this key. */
  public TopicReader partitionOf(String key) {
    int partition =
        Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % consumer.assignment().size();
    wanted = one -> one.partition() == partition;
    assign();
    return this;
  }

  /** Goes to the last records, about so many in all. */
  public TopicReader tail(long most) {
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(consumer.assignment());
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    double all =
        ends.values().stream().mapToLong(end -> end).sum()
            - (double) starts.values().stream().mapToLong(start -> start).sum();
    ends.forEach(
        (partition, end) ->
            consumer.seek(
                partition,
                end
                    - Math.round(
                        (end - starts.getOrDefault(partition, 0L))
                            * Math.min(1, most / Math.max(1, all)))));
    return this;
  }

  /** The records that come within the given time, also in partitions that are new. */
  public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
    assign();
    return consumer.poll(wait);
  }

  /** Hands over the records up to the topic's present end. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    readTo(consumer.endOffsets(consumer.assignment()), reader);
  }

  void readTo(Map<TopicPartition, Long> ends, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      poll(Duration.ofMillis(100)).forEach(reader);
    }
  }

  /** By partition, the offset up to which the group has committed. */
  public Map<Integer, Long> committed() {
    Map<Integer, Long> offsets = new HashMap<>();
    consumer
        .committed(consumer.assignment())
        .forEach(
            (partition, at) -> {
              if (at != null) {
                offsets.put(partition.partition(), at.offset());
              }
            });
    return offsets;
  }

  /** Whether retention has deleted records at or after these offsets, which are by partition. */
  public boolean hasDeletedFrom(Map<Integer, Long> offsets) {
    return consumer.beginningOffsets(consumer.assignment()).entrySet().stream()
        .anyMatch(start -> start.getValue() > offsets.getOrDefault(start.getKey().partition(), 0L));
  }

  /** Commits all that has been read. */
  public void commit() {
    consumer.commitSync(
        consumer.assignment().stream()
            .collect(
                Collectors.toMap(
                    one -> one, one -> new OffsetAndMetadata(consumer.position(one)))));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
