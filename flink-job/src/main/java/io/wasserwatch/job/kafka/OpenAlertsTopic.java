package io.wasserwatch.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/**
 * The compacted topic beside the alerts topic, which holds what must outlast any retention: the
 * firing record of each open alert, under its id, and for each run of a job the last checkpoint
 * whose output it has committed.
 *
 * @param id Kafka's own, which tells this topic from another of the same name
 */
public record OpenAlertsTopic(String name, String id) {
  private static final String RUN = "run:";
  private static final String JOB = "job";

  static NewTopic toCreate(Settings settings) {
    return new NewTopic(KafkaOptions.openAlertsTopic(settings), Optional.of(1), Optional.empty())
        .configs(Map.of("cleanup.policy", "compact"));
  }

  /** The topic, if it exists and the client may read and write it. */
  public static Optional<OpenAlertsTopic> find(Admin admin, String name) {
    DescribeTopicsOptions withRights =
        new DescribeTopicsOptions().includeAuthorizedOperations(true);
    try {
      TopicDescription topic =
          requireNonNull(
              KafkaCalls.await(admin.describeTopics(List.of(name), withRights).allTopicNames())
                  .get(name));
      Set<AclOperation> allowed = topic.authorizedOperations();
      return allowed == null || allowed.containsAll(Set.of(AclOperation.READ, AclOperation.WRITE))
          ? Optional.of(new OpenAlertsTopic(name, topic.topicId().toString()))
          : Optional.empty();
    } catch (UnknownTopicOrPartitionException
        | TopicAuthorizationException
        | UnsupportedVersionException unusable) {
      return Optional.empty();
    }
  }

  /** The record that lists a job's alert, or without JSON takes it off the list. */
  public ProducerRecord<byte[], byte[]> entry(String job, String alertId, byte @Nullable [] json) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(name, alertId.getBytes(UTF_8), json);
    record.headers().add(JOB, job.getBytes(UTF_8));
    return record;
  }

  public static boolean isOfJob(ConsumerRecord<byte[], byte[]> entry, String job) {
    return Arrays.stream(entry.headers().toArray())
        .anyMatch(one -> one.key().equals(JOB) && Arrays.equals(one.value(), job.getBytes(UTF_8)));
  }

  /** The records of the alerts that are open, by id; none if there is no such topic. */
  public static Map<String, ConsumerRecord<byte[], byte[]>> entries(Settings settings) {
    Map<String, ConsumerRecord<byte[], byte[]>> open = new LinkedHashMap<>();
    try (TopicReader reader =
        new TopicReader(settings, KafkaOptions.openAlertsTopic(settings), null)) {

      reader.readToEnd(
          record -> {
            String key = TopicReader.keyOf(record);
            if (record.value() == null) {
              open.remove(key);
            } else if (!key.startsWith(RUN)) {
              open.put(key, record);
            }
          });
    }
    return open;
  }

  /** The record that goes into the transaction with a checkpoint's output. */
  public ProducerRecord<byte[], byte[]> commitMarker(String run, long checkpoint) {
    return new ProducerRecord<>(
        name, (RUN + run).getBytes(UTF_8), Long.toString(checkpoint).getBytes(UTF_8));
  }

  /** The last checkpoint whose output a run has committed, or -1. */
  public long lastCommitted(String run, Settings settings, Admin admin) {
    AtomicLong last = new AtomicLong(-1);
    try (TopicReader reader =
        new TopicReader(settings, name, null, Map.of("isolation.level", "read_committed"))) {
      // The marker may lie behind another job's open transaction, so the last stable offset won't
      // do.
      Map<TopicPartition, Long> ends = new HashMap<>();
      Map<TopicPartition, OffsetSpec> latest =
          reader.partitions().stream()
              .collect(Collectors.toMap(one -> one, one -> OffsetSpec.latest()));
      KafkaCalls.await(admin.listOffsets(latest).all())
          .forEach((partition, end) -> ends.put(partition, end.offset()));
      reader.readTo(
          ends,
          record -> {
            if (TopicReader.keyOf(record).equals(RUN + run) && record.value() != null) {
              last.set(Long.parseLong(new String(record.value(), UTF_8)));
            }
          });
    }
    return last.get();
  }
}
