package io.wasserwatch.job.source;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.time.FleetClock;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads partitions with Flink's Kafka reader, and emits observations and the watermark. */
final class LiveReader implements SourceReader<SourceRecord, KafkaPartitionSplit> {
  /** The most that one poll reads. Until it ends, nothing leaves and no checkpoint can begin. */
  private static final int MOST_RECORDS = 100_000;

  private static final long MOST_BYTES = 8 << 20;

  private final SourceReader<KafkaMessage, KafkaPartitionSplit> kafka;
  private final SourceReaderContext context;
  private final BacklogProbe probe;
  private final MessageDecoder decoder;
  private final Settings settings;
  private final TimeTolerance tolerance;
  private final OperatorMetrics counters;
  private final Map<TopicPartition, LivePartition> partitions = new HashMap<>();
  private final TopicIdentities topics;
  private final List<SourceRecord> ready = new ArrayList<>();
  private final MessageOutput messages = new MessageOutput(this::readerOf);

  private CompletableFuture<Optional<Map<TopicPartition, BacklogProbe.Extent>>> probing =
      CompletableFuture.completedFuture(Optional.empty());

  /** Is done when an answer has come since the last poll. */
  private CompletableFuture<Void> answered = new CompletableFuture<>();

  private boolean caughtUp;
  private boolean awaitsAnswer;
  private long fleetTime = PartitionClock.UNKNOWN;
  private long emitted = PartitionClock.UNKNOWN;
  private long settledTime = PartitionClock.UNKNOWN;
  private long timeBeforeProbe = PartitionClock.UNKNOWN;
  private long bytesRead;

  /** The restored splits whose topics are gone; null once the reader has started. */
  private @Nullable List<String> dropped = new ArrayList<>();

  LiveReader(
      SourceReader<KafkaMessage, KafkaPartitionSplit> kafka,
      SourceReaderContext context,
      BacklogProbe probe,
      Settings settings) {
    this.kafka = kafka;
    this.context = context;
    this.probe = probe;
    this.settings = settings;
    topics = new TopicIdentities(settings);
    decoder = new MessageDecoder(InputOptions.of(settings));

    tolerance = WindowOptions.tolerance(settings);
    counters = new OperatorMetrics(context.metricGroup());
    counters.declare(
        CounterName.RECORDS,
        CounterName.MISSING_VALUES,
        CounterName.DEAD_LETTERS,
        CounterName.RECORDS_LOST);
  }

  /**
   * All that was read leaves before it returns, so a checkpoint's offsets are never ahead of the
   * output.
   */
  @Override
  public InputStatus pollNext(ReaderOutput<SourceRecord> output) throws Exception {
    InputStatus status = readAvailable();
    partitions.values().forEach(LivePartition::flush);
    ready.forEach(output::collect);
    ready.clear();
    if (probing.isDone()) {
      onEndOffsets(probing.join());
      report(samples());
    } else if (!caughtUp && !awaitsAnswer) {
      // In a backlog many windows go by between two probes, and all would stay open.
      List<FleetClock.PartitionSample> samples = samples();
      if (!samples.isEmpty()) {
        report(samples);
      }
    }
    answered = answered.isDone() ? new CompletableFuture<>() : answered;
    long time = fleetTime;
    for (LivePartition partition : partitions.values()) {
      time = Math.min(time, partition.watermarkLimit());
    }
    if (time > emitted) {
      emitted = time;
      output.emitWatermark(new Watermark(time - tolerance.lateness()));
    }
    return status;
  }

  private InputStatus readAvailable() throws Exception {
    bytesRead = 0;
    InputStatus status = InputStatus.MORE_AVAILABLE;
    for (int i = 1;
        i <= MOST_RECORDS && bytesRead < MOST_BYTES && status == InputStatus.MORE_AVAILABLE;
        i++) {
      status = kafka.pollNext(messages);
      if (i % 1_024 == 0 && partitions.values().stream().anyMatch(LivePartition::isFull)) {
        break;
      }
    }
    return status;
  }

  private Consumer<KafkaMessage> readerOf(String splitId) {
    LivePartition partition =
        partitions.entrySet().stream()
            .filter(entry -> KafkaPartitionSplit.toSplitId(entry.getKey()).equals(splitId))
            .findAny()
            .orElseThrow()
            .getValue();
    return message -> {
      byte[] value = message.value();
      bytesRead += value == null ? 0 : value.length;
      partition.read(message, decoder, emitted);
    };
  }

  /** Takes the partitions' end offsets, and asks for them again. */
  private void onEndOffsets(Optional<Map<TopicPartition, BacklogProbe.Extent>> ends) {
    caughtUp = ends.isPresent();
    Map<TopicPartition, Long> positions = new HashMap<>();
    Map<TopicPartition, BacklogProbe.Gap> skipped = new HashMap<>();
    for (Map.Entry<TopicPartition, LivePartition> entry : partitions.entrySet()) {
      LivePartition partition = entry.getValue();
      BacklogProbe.Extent end = ends.map(all -> all.get(entry.getKey())).orElse(null);
      caughtUp &= end != null && partition.onExtent(end, timeBeforeProbe);
      positions.put(entry.getKey(), partition.nextOffset());
      partition.takeSkipped().ifPresent(gap -> skipped.put(entry.getKey(), gap));
    }
    timeBeforeProbe = settledTime;
    probing = probe.extents(positions, skipped);
    long lost = probe.takeLost();
    counters.add(CounterName.RECORDS_LOST, lost);
    if (lost > 0) {
      tell(
          "The broker deleted up to "
              + lost
              + " records before the job read them; it goes on from the earliest that is left.");
    }
  }

  private List<FleetClock.PartitionSample> samples() {
    return partitions.values().stream().flatMap(one -> one.clock().takeSample().stream()).toList();
  }

  private void report(List<FleetClock.PartitionSample> samples) {
    context.sendSourceEventToCoordinator(new LiveSource.Report(caughtUp, samples));
    awaitsAnswer = true;
  }

  @Override
  public void handleSourceEvents(SourceEvent event) {
    if (event instanceof LiveSource.Answer answer) {
      fleetTime = answer.fleet().time();
      settledTime = answer.fleet().settled();
      awaitsAnswer = false;
      answered.complete(null);
      long wallClock = System.currentTimeMillis();
      partitions.values().forEach(partition -> partition.update(answer.fleet(), wallClock));
    }
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    // Flink ends the whole process if this future fails. The next poll fails only the task.
    return CompletableFuture.anyOf(kafka.isAvailable(), probing, answered)
        .handle((result, failure) -> null);
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> offered) {
    List<KafkaPartitionSplit> splits = new ArrayList<>(LiveSource.stillRead(offered, settings));
    if (dropped != null) {
      for (KafkaPartitionSplit split : LiveSource.ofMissingTopics(splits, settings)) {
        splits.remove(split);
        dropped.add(split.splitId());
        tell("The topic " + split.getTopic() + " is gone, and is no longer read.");
      }
    }
    if (splits.isEmpty()) {
      return;
    }
    splits = topics.checked(splits, this::tell);
    for (KafkaPartitionSplit split : splits) {
      partitions.put(
          split.getTopicPartition(), new LivePartition(split, tolerance, counters, ready::add));
    }
    kafka.addSplits(splits);
  }

  private void tell(String notice) {
    ready.add(new SourceRecord.Notice(notice));
  }

  @Override
  public void start() {
    kafka.start();
    if (!requireNonNull(dropped).isEmpty()) {
      context.sendSourceEventToCoordinator(new LiveSource.Dropped(dropped));
    }
    dropped = null;
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
    topics.lookUp(
        partitions.entrySet().stream()
            .filter(one -> one.getValue().takeWentBack())
            .map(one -> one.getKey().topic())
            .toList());
    return kafka.snapshotState(checkpoint).stream().map(topics::identified).toList();
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    kafka.notifyCheckpointComplete(checkpoint);
  }

  @Override
  public void notifyNoMoreSplits() {
    kafka.notifyNoMoreSplits();
  }

  @Override
  public void close() throws Exception {
    probe.close();
    kafka.close();
  }
}
