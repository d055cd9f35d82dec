package io.wasserwatch.job.source;

import io.wasserwatch.detect.time.FleetClock;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.Arrivals.Arrival;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.OperatorMetrics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How far one partition has been read, in offsets and in the fleet's time. */
final class LivePartition {
  /** It bounds what a flood of names takes. A skewed partition is a minority of the fleet. */
  private static final int MOST_MEASURED_AHEAD = 10_000;

  private final PartitionClock clock;
  private final ArrivalCollector records;

  private final TopicPartition partition;
  private final Consumer<SourceRecord> out;

  /**
   * The streams whose last records were measured against this partition's time, not the fleet's.
   */
  private final Map<Observation.Kind, Map<String, Arrival>> measuredAhead =
      new EnumMap<>(Observation.Kind.class);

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
      TimeTolerance tolerance,
      OperatorMetrics counters,
      Consumer<SourceRecord> out) {
    clock = new PartitionClock(split.splitId(), tolerance);
    nextOffset = split.getStartingOffset();
    records =
        new ArrivalCollector(
            split.getTopicPartition(),
            tolerance,
            counters,
            (stream, time) -> Math.max(emitted, clock.observe(stream, time)),
            this::send);
    partition = split.getTopicPartition();

    this.out = out;
  }

  private void send(SourceRecord record) {
    if (record instanceof Arrivals arrivals && clock.isAhead() && !clock.isSkewed()) {
      for (Arrival one : arrivals.all()) {
        Map<String, Arrival> ofKind =
            measuredAhead.computeIfAbsent(one.kind(), kind -> new HashMap<>());
        if (ofKind.size() < MOST_MEASURED_AHEAD && !ofKind.containsKey(one.stream())) {
          ofKind.put(one.stream(), one.correctedTo(one.fleetTime()));
        }
      }
    }
    out.accept(record);
  }

  /**
   * Takes the fleet's time. If the partition turns out to be skewed, its streams were stamped with
   * too late a time. Each is sent the right one, since it may never send again.
   */
  void update(FleetClock.Time fleet, long wallClock) {
    clock.update(fleet, wallClock);
    if (clock.isSkewed() && !measuredAhead.isEmpty()) {
      List<Arrival> corrections =
          measuredAhead.values().stream()
              .flatMap(ofKind -> ofKind.values().stream())
              .map(one -> one.correctedTo(fleet.time()))
              .toList();
      out.accept(
          new Arrivals(partition.topic(), partition.partition(), corrections, new TreeMap<>()));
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
