package io.wasserwatch.job.source;

import io.wasserwatch.detect.time.FleetClock;
import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.jspecify.annotations.Nullable;

/** Hands out partitions as Flink's Kafka source does, and tells the readers the fleet's time. */
final class LiveEnumerator implements SplitEnumerator<KafkaPartitionSplit, LiveSource.State> {
  private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> kafka;
  private final SplitEnumeratorContext<KafkaPartitionSplit> context;
  private final FleetClock clock;
  private boolean discovered;

  /** The splits that were dropped at the restore, because their topics are gone. */
  private final List<String> dropped;

  LiveEnumerator(
      SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> kafka,
      SplitEnumeratorContext<KafkaPartitionSplit> context,
      FleetClock clock,
      List<String> dropped) {
    this.dropped = dropped;
    this.kafka = kafka;
    this.context = context;
    this.clock = clock;
  }

  /**
   * No time is told before every partition has its reader, or the watermark could pass a backlog.
   * Kafka's enumerator finds partitions in two calls on the one worker thread: wait behind both.
   */
  @Override
  public void start() {
    kafka.start();
    afterQueuedCalls(() -> afterQueuedCalls(() -> discovered = true));
  }

  private void afterQueuedCalls(Runnable action) {
    context.callAsync(() -> true, (result, failure) -> action.run());
  }

  @Override
  public void handleSourceEvent(int reader, SourceEvent event) {
    if (event instanceof LiveSource.Dropped gone && !dropped.containsAll(gone.splits())) {
      // Only a restore makes Kafka's enumerator forget a split, and so find the topic if it is made
      // again.
      throw new RunException("a topic has been deleted: " + gone.splits());
    }
    if (event instanceof LiveSource.Report report) {
      FleetClock.Time fleet =
          clock.report(
              reader,
              discovered && report.caughtUp(),
              report.samples(),
              System.currentTimeMillis());
      if (discovered && context.registeredReaders().containsKey(reader)) {
        context.sendEventToSourceReader(reader, new LiveSource.Answer(fleet));
      }
    }
  }

  @Override
  public LiveSource.State snapshotState(long checkpoint) throws Exception {
    return new LiveSource.State(kafka.snapshotState(checkpoint), clock.streamTimes());
  }

  @Override
  public void handleSplitRequest(int reader, @Nullable String host) {
    kafka.handleSplitRequest(reader, host);
  }

  @Override
  public void addSplitsBack(List<KafkaPartitionSplit> splits, int reader) {
    kafka.addSplitsBack(splits, reader);
  }

  @Override
  public void addReader(int reader) {
    kafka.addReader(reader);
  }

  @Override
  public void close() throws IOException {
    kafka.close();
  }
}
