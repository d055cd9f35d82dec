package io.wasserwatch.job.source;

import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.parser.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.Uuid;

/** The ids of a reader's topics, by which it knows one that was deleted and made again. */
final class TopicIdentities {
  private final Settings settings;
  private final Map<String, Uuid> ids = new HashMap<>();

  TopicIdentities(Settings settings) {
    this.settings = settings;
  }

  void lookUp(List<String> names) {
    if (!names.isEmpty()) {
      try (Topics topics = new Topics(settings)) {
        ids.putAll(topics.idsOf(names));
      }
    }
  }

  /** The split as a checkpoint stores it. */
  KafkaPartitionSplit identified(KafkaPartitionSplit split) {
    return new IdentifiedSplit(split, idOf(split));
  }

  /** The splits as they are to be read: those of a topic that was made again, from its start. */
  List<KafkaPartitionSplit> checked(List<KafkaPartitionSplit> splits, Consumer<String> notices) {
    lookUp(splits.stream().map(KafkaPartitionSplit::getTopic).toList());
    splits.stream()
        .filter(this::isOfRecreatedTopic)
        .map(KafkaPartitionSplit::getTopic)
        .distinct()
        .map(
            "The topic %s was deleted and made again. The new one is read from its start."
                ::formatted)
        .forEach(notices);
    return splits.stream()
        .map(
            split ->
                isOfRecreatedTopic(split)
                    ? new KafkaPartitionSplit(
                        split.getTopicPartition(), KafkaPartitionSplit.EARLIEST_OFFSET)
                    : split)
        .toList();
  }

  private boolean isOfRecreatedTopic(KafkaPartitionSplit split) {
    return IdentifiedSplit.isOfAnother(split, idOf(split));
  }

  private Uuid idOf(KafkaPartitionSplit split) {
    return ids.getOrDefault(split.getTopic(), Uuid.ZERO_UUID);
  }
}
