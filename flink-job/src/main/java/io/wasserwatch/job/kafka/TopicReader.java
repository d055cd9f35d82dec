package io.wasserwatch.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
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
  private byte @Nullable [] onlyKey;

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
      assign(consumer.partitionsFor(topic));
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
      return new TopicReader(settings, topics.require(topic, cure), group);
    }
  }

  /** A record's key as text; empty if it has none. */
  public static String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  Set<TopicPartition> partitions() {
    return consumer.assignment();
  }

  private void assign(List<PartitionInfo> all) {
    if (onlyKey == null) {
      consumer.assign(all.stream().map(one -> new TopicPartition(topic, one.partition())).toList());
    }
  }

  /** Reads only the records with this key, from the partition that a producer chooses for it. */
  public TopicReader keyedBy(String key) {
    byte[] bytes = key.getBytes(UTF_8);
    int partition = Utils.toPositive(Utils.murmur2(bytes)) % partitions().size();
    consumer.assign(List.of(new TopicPartition(topic, partition)));
    onlyKey = bytes;
    return this;
  }

  /** Goes to the last records, about so many in all. */
  public TopicReader tail(long most) {
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions());
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions());
    ToLongFunction<TopicPartition> size =
        one -> ends.getOrDefault(one, 0L) - starts.getOrDefault(one, 0L);
    double share =
        Math.min(1, (double) most / Math.max(1, partitions().stream().mapToLong(size).sum()));
    ends.forEach((one, end) -> consumer.seek(one, end - Math.round(share * size.applyAsLong(one))));
    return this;
  }

  /**
   * The records that come within the given time, also in partitions that are new. There are none
   * while the broker or the topic is away.
   */
  public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
    try {
      Optional.of(consumer.partitionsFor(topic, wait))
          .filter(all -> !all.isEmpty())
          .ifPresent(this::assign);
    } catch (TimeoutException away) {
      // The consumer goes on trying with the partitions that it has.
    }
    return consumer.poll(wait);
  }

  /** Hands over the records up to the topic's present end. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    readTo(consumer.endOffsets(consumer.assignment()), reader);
  }

  void readTo(Map<TopicPartition, Long> ends, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      // This fails in time if the broker is gone.
      assign(consumer.partitionsFor(topic));
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        if (onlyKey == null || Arrays.equals(onlyKey, record.key())) {
          reader.accept(record);
        }
      }
    }
  }

  /** By partition, the offset up to which the group has committed. */
  public Map<Integer, Long> committed() {
    return consumer.committed(partitions()).entrySet().stream()
        .filter(one -> one.getValue() != null)
        .collect(Collectors.toMap(one -> one.getKey().partition(), one -> one.getValue().offset()));
  }

  /** Whether retention has deleted records at or after these offsets, which are by partition. */
  public boolean hasDeletedFrom(Map<Integer, Long> offsets) {
    return consumer.beginningOffsets(consumer.assignment()).entrySet().stream()
        .anyMatch(start -> start.getValue() > offsets.getOrDefault(start.getKey().partition(), 0L));
  }

  /** Commits all that has been read. */
  public void commit() {
    Function<TopicPartition, OffsetAndMetadata> place =
        one -> new OffsetAndMetadata(consumer.position(one));
    consumer.commitSync(partitions().stream().collect(Collectors.toMap(one -> one, place)));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
