package io.wasserwatch.job.sink;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.migration.StateFormat;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.edge.OutputRecord;
import io.wasserwatch.job.kafka.KafkaCalls;
import io.wasserwatch.job.kafka.NameLease;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.OperatorStateCheckpointOutputStream;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StatePartitionStreamProvider;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes all of the job's output exactly once, as a write-ahead log.
 *
 * <p>Records wait in a spool. A checkpoint stores them as a batch, and once it is complete the
 * batch is written in one short transaction. A restore writes the batches that were not committed.
 * Flink's Kafka sink instead keeps a transaction open across the checkpoint and stores only its id,
 * so what Kafka aborts after the transaction timeout is gone.
 *
 * <p>The batches are raw state, which is streamed from the spool and never held in memory. The
 * first subtask gets all records, and holds the job's {@link NameLease}. Only reactive mode starts
 * others, which stay idle: Flink restores a lone partition of state to the first.
 */
final class OutputOperator extends AbstractStreamOperator<String>
    implements OneInputStreamOperator<OutputRecord, String> {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private final boolean isExactlyOnce;

  private transient Path folder;
  private transient OutputSpool spool;

  /** Stored in a checkpoint and not yet committed, oldest first. */
  private transient Deque<OutputBatch> pending;

  /** Whether the last snapshot was that of a clean stop. */
  private transient boolean isStopping;

  /** The id of the topic that lists all of this job's open alerts; empty if none does. */
  private transient String listedOn;

  /** The id of the topic of open alerts; empty if the job cannot use one. */
  private transient String openAlertsId;

  private transient boolean isRestored;
  private transient boolean hasCheckpoint;
  private transient @Nullable OutputWriter writer;
  private transient @Nullable NameLease lease;

  OutputOperator(Settings settings) {
    this.settings = settings;
    isExactlyOnce = settings.get(KafkaOptions.DELIVERY) == KafkaOptions.Delivery.EXACTLY_ONCE;
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    pending = new ArrayDeque<>();
    folder =
        getContainingTask().getEnvironment().getIOManager().getSpillingDirectories()[0].toPath();
    spool = new OutputSpool(folder);
    listedOn = "";
    openAlertsId = "";
    isRestored = context.isRestored();
    for (StatePartitionStreamProvider stored : context.getRawOperatorStateInputs()) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(stored.getStream()));
      StateFormat.requireKnown(in.readInt());
      isStopping = in.readBoolean();
      listedOn = in.readUTF();
      for (int batches = in.readInt(); batches > 0; batches--) {
        pending.add(OutputBatch.readFrom(in, folder));
      }
    }
  }

  @Override
  public void open() throws Exception {
    OutputWriter kafka = new OutputWriter(settings);
    writer = kafka;
    if (!KafkaOptions.isLive(settings) || isIdle()) {
      return;
    }
    lease = new NameLease(settings, getRuntimeContext().getJobInfo().getJobId().toString());
    try {
      lease.acquire();
    } catch (RunException failed) {
      throw KafkaCalls.isAbsence(failed) ? failed : new SuppressRestartsException(failed);
    }
    openAlertsId = kafka.useOpenAlertsTopic().orElse("");
    while (!pending.isEmpty()) {
      kafka.recover(pending.getFirst(), isStopping);
      pending.removeFirst().records().close();
    }
    if (openAlertsId.isEmpty()) {
      listedOn = "";
    } else if (!isRestored) {
      kafka.unlistOpenAlerts();
      listedOn = openAlertsId;
    }
  }

  private boolean isIdle() {
    return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() > 0;
  }

  @Override
  public void processElement(StreamRecord<OutputRecord> record) throws IOException {
    if (isExactlyOnce) {
      spool.add(record.getValue());
    } else {
      requireNonNull(writer).send(record.getValue());
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws IOException {
    Optional.ofNullable(lease).ifPresent(NameLease::requireHeld);
    endBatch(checkpoint);
  }

  private void endBatch(long checkpoint) throws IOException {
    requireNonNull(writer).flush();
    if (!spool.isEmpty()) {
      pending.add(writer.batchOf(spool, checkpoint));
      spool = new OutputSpool(folder);
    }
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long time, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    isStopping = options.getCheckpointType() instanceof SavepointType type && type.isSynchronous();
    if (isStopping) {
      // A restore takes a batch of a clean stop for committed if the broker knows nothing of it.
      for (OutputBatch batch : pending) {
        requireNonNull(writer).register(batch);
      }
    }
    return super.snapshotState(checkpoint, time, options, streams);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    if (isIdle()) {
      return;
    }
    OperatorStateCheckpointOutputStream raw = context.getRawOperatorStateOutput();
    raw.startNewPartition();
    DataOutputStream out = new DataOutputStream(raw);
    out.writeInt(StateFormat.VERSION);
    out.writeBoolean(isStopping);
    out.writeUTF(listedOn);
    out.writeInt(pending.size());
    for (OutputBatch batch : pending) {
      batch.writeTo(out);
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    if (!hasCheckpoint && !isIdle()) {
      hasCheckpoint = true;
      // Not earlier: only now is it certain that each ReleasedSink has committed what it restored.
      if (isExactlyOnce) {
        requireNonNull(writer).abortLeftovers();
      }
      if (!listedOn.equals(openAlertsId)) {
        requireNonNull(writer).listOpenAlerts();
        listedOn = openAlertsId;
      }
    }
    commitUpTo(checkpoint);
  }

  private void commitUpTo(long checkpoint) throws IOException {
    while (!pending.isEmpty() && pending.getFirst().checkpoint() <= checkpoint) {
      requireNonNull(writer).commit(pending.getFirst());
      pending.removeFirst().records().close();
    }
  }

  /** Bounded input has no checkpoints, and its output is one batch. */
  @Override
  public void finish() throws IOException {
    if (!KafkaOptions.isLive(settings)) {
      endBatch(0);
      commitUpTo(0);
    }
  }

  @Override
  public void close() throws Exception {
    List<@Nullable AutoCloseable> parts = new ArrayList<>(Arrays.asList(lease, writer, spool));
    if (pending != null) {
      pending.forEach(batch -> parts.add(batch.records()));
    }
    parts.add(super::close);
    IOUtils.closeAll(parts);
  }
}
