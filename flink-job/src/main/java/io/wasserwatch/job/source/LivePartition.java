package io.wasserwatch.job.source;

import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.format.Message;
import io.wasserwatch.job.format.MessageDecoder;
import io.wasserwatch.job.format.Observation;
import io.wasserwatch.job.format.Receiver;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Meters;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.time.PartitionClock;
import io.wasserwatch.time.Patience;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.jspecify.annotations.Nullable;

/** One partition's records on their way into bundles, and how far it has been read. */
final class LivePartition implements Receiver {
  private final PartitionClock clock;
  private final Patience patience;
  private final Meters meters;
  private final Bundler bundler;
  private final Consumer<Arrival> out;

  private long position;
  private byte @Nullable [] value;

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
    this.patience = patience;
    this.meters = meters;
    this.out = out;
    clock = new PartitionClock(split.splitId());
    position = split.getStartingOffset();
    bundler =
        new Bundler(
            rules,
            meters,
            (bundle, next) -> true,
            bundle -> out.accept(bundle.close(bundle.trail(split.getTopicPartition()))));
  }

  void read(Message message, MessageDecoder decoder, long toldTime) {
    position = message.offset() + 1;
    value = message.value();
    told = toldTime;
    decoder.decode(message, this);
  }

  @Override
  public void record(List<Observation> observations) {
    meters.add(Count.RECORDS, 1);
    for (Observation observation : observations) {
      long fleetTime = Math.max(told, clock.observe(observation.stream(), observation.time()));
      OpenBundle bundle = bundler.add(observation, Bundler.USUAL_WINDOW);
      if (bundle != null) {
        long lead = observation.time() - fleetTime;
        boolean inStep =
            lead >= -patience.lateness() && lead <= patience.lateness() + patience.idle();
        bundle.trace(position - 1, fleetTime, inStep ? null : value);
      }
    }
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    meters.count(letter);
    out.accept(new Arrival.Rejected(letter));
  }

  void flush() {
    bundler.flush();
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
