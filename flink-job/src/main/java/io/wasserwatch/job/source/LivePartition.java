package io.wasserwatch.job.source;

import io.wasserwatch.job.format.Message;
import io.wasserwatch.job.format.MessageDecoder;
import io.wasserwatch.job.metric.Meters;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.time.PartitionClock;
import io.wasserwatch.time.Patience;
import java.util.function.Consumer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;

/** How far one partition has been read, in offsets and in the fleet's time. */
final class LivePartition {
  private final PartitionClock clock;
  private final TracedRecords records;

  private long position;

  /** The fleet's time as the reader has told it; no record is stamped with an earlier one. */
  private long told = PartitionClock.UNKNOWN;

  /** Once the position reaches the goal, all that was written before this fleet time is read. */
  private long goal = Long.MAX_VALUE;

  private long timeAtGoal = PartitionClock.UNKNOWN;

  LivePartition(
      KafkaPartitionSplit split,
      Rules rules,
      Patience patience,
      Meters meters,
      Consumer<Arrival> out) {

    clock = new PartitionClock(split.splitId());
    position = split.getStartingOffset();
    records =
        new TracedRecords(
            split.getTopicPartition(),
            rules,
            patience,
            meters,
            observation -> Math.max(told, clock.observe(observation.stream(), observation.time())),
            out);
  }

  void read(Message message, MessageDecoder decoder, long toldTime) {
    position = message.offset() + 1;
    told = toldTime;
    records.read(message, decoder);
  }

  void flush() {
    records.flush();
  }

  long position() {
    return position;
  }

  PartitionClock clock() {
    return clock;
  }

  /** Takes the probe's finding, and says whether the partition has no backlog. */
  boolean aimAt(long end, long fleetTime) {
    settle();
    if (goal == Long.MAX_VALUE || end <= goal) {
      goal = end;
      timeAtGoal = fleetTime;
    }
    return position >= end;
  }

  /** The fleet time that this partition holds the watermark to. */
  long readUpTo() {
    settle();
    return clock.readUpTo();
  }

  private void settle() {
    if (position >= goal) {
      clock.clear(timeAtGoal);
      goal = Long.MAX_VALUE;
    }
  }
}
