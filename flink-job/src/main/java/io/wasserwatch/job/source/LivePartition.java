package io.wasserwatch.job.source;

import io.wasserwatch.detect.time.FleetClock;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.Rules;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How far one partition has been read, in offsets and in the fleet's time. */
final class LivePartition {
  /** It bounds what a flood of names takes. A skewed partition is a minority of the fleet. */
  private static final int MOST_MEASURED_AHEAD = 10_000;

  private final PartitionClock clock;
  private final LiveBundler records;

  private final TopicPartition partition;
  private final Consumer<SourceRecord> out;

  /**
   * The streams whose last records were measured against this partition's time, not the fleet's.
   */
  private final Set<Series> measuredAhead = new HashSet<>();

  private long nextOffset;
  private boolean wentBack;

  /** No record is left to read before this offset. */
  private long emptyUntil = Long.MIN_VALUE;

  /** The first offsets since the last probe that held no record for this reader. */
  private BacklogProbe.@Nullable Gap skipped;

  /** The time of the reader's last watermark; no record is stamped with an earlier one. */
  private long emitted = PartitionClock.UNKNOWN;

  /**
   * An end offset from a probe. Once it is read, the partition is complete up to {@link
   * #timeAtTarget}.
   */
  private long target = Long.MAX_VALUE;

  private long timeAtTarget = PartitionClock.UNKNOWN;

  LivePartition(
      KafkaPartitionSplit split,
      Rules rules,
      TimeTolerance tolerance,
      OperatorMetrics counters,
      InputHints hints,
      Consumer<SourceRecord> out) {
    clock = new PartitionClock(split.splitId(), tolerance);
    nextOffset = split.getStartingOffset();
    records =
        new LiveBundler(
            split.getTopicPartition(),
            rules,
            tolerance,
            counters,
            (stream, time) -> Math.max(emitted, clock.observe(stream, time)),
            hints,
            this::send);
    partition = split.getTopicPartition();

    this.out = out;
  }

  private void send(SourceRecord record) {
    if (record instanceof Bundle bundle
        && clock.isAhead()
        && !clock.isSkewed()
        && measuredAhead.size() < MOST_MEASURED_AHEAD) {
      measuredAhead.add(bundle.series());
    }
    out.accept(record);
  }

  /**
   * Takes the fleet's time. If the partition turns out to be skewed, its streams were stamped with
   * too late a time. Each is sent an empty bundle with the right one, since it may never send
   * again.
   */
  void update(FleetClock.Time fleet, long wallClock) {
    clock.update(fleet, wallClock);
    if (clock.isSkewed()) {
      for (Series series : measuredAhead) {
        long[] none = {};
        Provenance provenance =
            new Provenance(
                partition.topic(),
                partition.partition(),
                none,
                new long[] {fleet.time()},
                Map.of());
        out.accept(new Bundle(series, none, none, new double[0], provenance));
      }
    }
    if (clock.isSkewed() || !clock.isAhead()) {
      measuredAhead.clear();
    }
  }

  void read(KafkaMessage message, MessageDecoder decoder, long emittedTime) {
    if (skipped == null && nextOffset >= 0 && message.offset() > nextOffset) {
      skipped = new BacklogProbe.Gap(nextOffset, message.offset());
    }
    wentBack |= message.offset() < nextOffset;
    nextOffset = message.offset() + 1;
    emitted = emittedTime;
    records.read(message, decoder);
  }

  /** Whether the offsets have gone back since the last call, as they do in a recreated topic. */
  boolean takeWentBack() {
    boolean went = wentBack;
    wentBack = false;
    return went;
  }

  boolean isFull() {
    return records.isFull();
  }

  void flush() {
    records.flush();
  }

  Optional<BacklogProbe.Gap> takeSkipped() {
    Optional<BacklogProbe.Gap> gap = Optional.ofNullable(skipped);
    skipped = null;
    return gap;
  }

  long nextOffset() {
    return nextOffset;
  }

  PartitionClock clock() {
    return clock;
  }

  /**
   * Takes how far the partition had been written at a time of the fleet, and says whether it has no
   * backlog.
   */
  boolean onExtent(BacklogProbe.Extent extent, long fleetTime) {
    emptyUntil = extent.emptyUntil();
    checkTarget();
    if (target == Long.MAX_VALUE || extent.end() <= target) {
      target = extent.end();
      timeAtTarget = fleetTime;
    }
    return Math.max(nextOffset, emptyUntil) >= extent.end();
  }

  long watermarkLimit() {
    checkTarget();
    return clock.position();
  }

  private void checkTarget() {
    if (Math.max(nextOffset, emptyUntil) >= target) {
      clock.markComplete(timeAtTarget);
      target = Long.MAX_VALUE;
    }
  }
}
