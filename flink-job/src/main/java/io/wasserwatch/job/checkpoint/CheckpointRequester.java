package io.wasserwatch.job.checkpoint;

import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Settings;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEventGateway;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.CoordinatedOperatorFactory;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Passes on records that take effect only with a checkpoint, such as alerts, and asks for one.
 *
 * <p>A checkpoint writes the open windows of every stream, which is the largest cost of a job that
 * has caught up. Most checkpoints at a short interval would have nothing to commit. So the periodic
 * ones are rare, and an alert does not wait for them.
 */
@SuppressWarnings("serial") // Its factory is what is sent to the cluster.
public final class CheckpointRequester<T> extends AbstractStreamOperator<T>
    implements OneInputStreamOperator<T, T> {
  /** A job is not known to work until it has a checkpoint. Its other tasks start in this time. */
  private static final long FIRST_AFTER_MILLIS = 3_000;

  private final transient OperatorEventGateway coordinator;
  private final boolean isOn;

  /** Whether something has passed that no checkpoint holds yet. */
  private boolean isWanted;

  private boolean hasTimer;
  private long notBefore;

  private CheckpointRequester(StreamOperatorParameters<T> parameters, boolean isOn) {
    super(parameters);
    this.isOn = isOn;
    coordinator = parameters.getOperatorEventDispatcher().getOperatorEventGateway(getOperatorID());
  }

  /**
   * Adds the step, with one subtask. Savepoints hold its uid, so a job has it even if {@code
   * --checkpoint-interval} leaves it nothing to do.
   */
  public static <T> SingleOutputStreamOperator<T> after(
      DataStream<T> records, String uid, Settings settings) {
    boolean isOn = settings.find(FlinkOptions.CHECKPOINT_INTERVAL).isEmpty();
    return records
        .transform("request checkpoint", records.getType(), new Factory<T>(isOn))
        .uid(uid)
        .setParallelism(1);
  }

  @Override
  public void open() {
    notBefore = now() + FIRST_AFTER_MILLIS;
    want();
  }

  @Override
  public void processElement(StreamRecord<T> record) {
    want();
    output.collect(record);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    isWanted = false;
  }

  @Override
  public void notifyCheckpointAborted(long checkpoint) throws Exception {
    super.notifyCheckpointAborted(checkpoint);
    want();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Flink cancels the timer, and reports its failure.
  private void want() {
    isWanted = true;
    if (isOn && !hasTimer) {
      hasTimer = true;
      getProcessingTimeService().registerTimer(notBefore, time -> request());
    }
  }

  /** The coordinator may be unable to follow a request, so it is repeated until a barrier comes. */
  private void request() {
    hasTimer = false;
    if (isWanted) {
      coordinator.sendEventToCoordinator(new CheckpointTrigger.Request());
      notBefore = now() + FlinkOptions.BETWEEN_REQUESTED_CHECKPOINTS;
      want();
    }
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private static final class Factory<T> extends AbstractStreamOperatorFactory<T>
      implements OneInputStreamOperatorFactory<T, T>, CoordinatedOperatorFactory<T> {
    private static final long serialVersionUID = 1;

    private final boolean isOn;

    Factory(boolean isOn) {
      this.isOn = isOn;
    }

    @Override
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Flink's signature.
    public <S extends StreamOperator<T>> S createStreamOperator(
        StreamOperatorParameters<T> parameters) {
      return (S) new CheckpointRequester<>(parameters, isOn);
    }

    @Override
    @SuppressWarnings("rawtypes") // Flink's signature.
    public Class<? extends StreamOperator> getStreamOperatorClass(ClassLoader loader) {
      return CheckpointRequester.class;
    }

    @Override
    public OperatorCoordinator.Provider getCoordinatorProvider(String name, OperatorID id) {
      return new CheckpointTrigger.Provider(id);
    }
  }
}
