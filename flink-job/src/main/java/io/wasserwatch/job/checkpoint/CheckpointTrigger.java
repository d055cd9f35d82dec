package io.wasserwatch.job.checkpoint;

import java.util.concurrent.CompletableFuture;
import org.apache.flink.runtime.checkpoint.CheckpointCoordinator;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEvent;
import org.jspecify.annotations.Nullable;

/** In the JobManager: begins the checkpoints that a {@link CheckpointRequester} asks for. */
final class CheckpointTrigger implements OperatorCoordinator {
  private final Context context;
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(true);

  record Request() implements OperatorEvent {}

  record Provider(OperatorID getOperatorId) implements OperatorCoordinator.Provider {
    @Override
    public OperatorCoordinator create(Context context) {
      return new CheckpointTrigger(context);
    }
  }

  private CheckpointTrigger(Context context) {
    this.context = context;
  }

  /** Requests that come during a slow checkpoint are dropped, or they would pile up. */
  @Override
  public void handleEventFromOperator(int subtask, int attempt, OperatorEvent request) {
    CheckpointCoordinator checkpoints = context.getCheckpointCoordinator();
    if (checkpoints != null && latest.isDone()) {
      // Flink refuses a periodic checkpoint while the job stops with a savepoint.
      latest = checkpoints.triggerCheckpoint(/* isPeriodic= */ true);
    }
  }

  @Override
  public void checkpointCoordinator(long checkpoint, CompletableFuture<byte[]> state) {
    state.complete(new byte[0]);
  }

  // It has no state, and sends nothing to its subtasks.

  @Override
  public void start() {}

  @Override
  public void close() {}

  @Override
  public void notifyCheckpointComplete(long checkpoint) {}

  @Override
  public void resetToCheckpoint(long checkpoint, byte @Nullable [] state) {}

  @Override
  public void subtaskReset(int subtask, long checkpoint) {}

  @Override
  public void executionAttemptFailed(int subtask, int attempt, @Nullable Throwable reason) {}

  @Override
  public void executionAttemptReady(int subtask, int attempt, SubtaskGateway gateway) {}
}
