package io.wasserwatch.format;

import org.jspecify.annotations.Nullable;

/**
 * A record from Kafka.
 *
 * @param topic empty for an element of a user's own Flink stream
 * @param timestamp the record's own, in epoch milliseconds; negative if it has none
 * @param value null for a tombstone
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record KafkaMessage(
    String topic,
    int partition,
    long offset,
    long timestamp,
    byte @Nullable [] key,
    byte @Nullable [] value) {

  /** Where the record is, as a dead letter says it. */
  public String source() {
    if (topic.isEmpty()) {
      return "subtask " + partition + ", element " + offset;
    }
    return "topic " + topic + ", partition " + partition + ", offset " + offset;
  }
}
