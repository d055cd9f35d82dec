package io.wasserwatch.job.option;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;

/** The topics of {@code --control}. Each is named after the job: {@code wasserwatch.commands}. */
public enum ControlTopic {
  /** One partition keeps the commands in order. */
  COMMANDS(1, Map.of()),
  /** The answer to each command under its id, and the job's latest status. */
  ANSWERS(1, Map.of("cleanup.policy", "compact", "segment.ms", "3600000")),
  /** Each stream's latest window. Short segments keep it quick to read. */
  STREAMS(
      3, Map.of("cleanup.policy", "compact", "segment.ms", "600000", "segment.bytes", "33554432")),
  /** Every window. A stream's chart reads one of the partitions. */
  WINDOWS(16, Map.of("retention.bytes", "268435456", "segment.bytes", "67108864"));

  private final int partitions;

  @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
  private final Map<String, String> config;

  ControlTopic(int partitions, Map<String, String> config) {
    this.partitions = partitions;
    this.config = config;
  }

  public String nameFor(Settings settings) {
    try {
      return KafkaOptions.topic(settings.get(KafkaOptions.NAME) + "." + Values.wordFor(this));
    } catch (IllegalArgumentException illegal) {
      throw new UsageException("--name also names the job's topics, and " + illegal.getMessage());
    }
  }

  /** The topic as the job creates it, unless it exists. */
  public NewTopic toCreate(Settings settings) {
    return new NewTopic(nameFor(settings), Optional.of(partitions), Optional.empty())
        .configs(config);
  }

  /** None without {@code --control}. */
  public static Stream<String> namesFor(Settings settings) {
    return settings.get(KafkaOptions.CONTROL)
        ? Stream.of(values()).map(topic -> topic.nameFor(settings))
        : Stream.empty();
  }
}
