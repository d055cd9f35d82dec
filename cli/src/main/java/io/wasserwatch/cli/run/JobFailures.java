package io.wasserwatch.cli.run;

import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.local.StateFolder;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.kafka.KafkaCalls;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.flink.runtime.checkpoint.CheckpointFailureManager;
import org.apache.flink.runtime.checkpoint.CheckpointFailureReason;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Tells the user why a live job restarts, and gives up on one that cannot work. */
final class JobFailures {
  /** A job that fails this often before its first checkpoint is not going to work. */
  private static final int FALSE_STARTS = 3;

  private final Terminal terminal;
  private final StateFolder state;
  private final @Nullable Path resumesFrom;

  /** The causes of the failures since the last checkpoint. */
  private final Set<String> troubles = new HashSet<>();

  private long lastFailure;
  private int failures;

  JobFailures(Terminal terminal, StateFolder state, @Nullable Path resumesFrom) {
    this.terminal = terminal;
    this.state = state;
    this.resumesFrom = resumesFrom;
  }

  /** Warns of a failure that the job restarts after, and throws one that it cannot get past. */
  void follow(LocalJob.Health health) throws ExecutionException {
    Throwable failure = health.failure();
    if (failure != null && health.failedAt() != lastFailure) {
      lastFailure = health.failedAt();
      if (Failures.isOutOfMemory(failure)) {
        // A restart would fill the same heap with the same state.
        throw new ExecutionException(failure);
      }
      if (!isForKafkaToMend(failure) && health.checkpointAt() == 0 && ++failures >= FALSE_STARTS) {
        throw cannotStart(failure);
      }
      if (troubles.add(explain(failure).replaceAll("\\d", ""))) {
        terminal.warn("restarting from the last checkpoint: " + explain(failure));
      }
    } else if (!troubles.isEmpty() && health.checkpointAt() > lastFailure) {
      troubles.clear();
      terminal.say("The job runs again.");
    }
  }

  /** A checkpoint expires when the output waits for a broker. */
  private static boolean isForKafkaToMend(Throwable failure) {
    return KafkaCalls.isAbsence(failure)
        || mentions(failure, CheckpointFailureReason.CHECKPOINT_EXPIRED.message());
  }

  /** Flink tells that a checkpoint has failed, and keeps the cause to its log. */
  private static boolean isUnwritten(Throwable failure) {
    return mentions(failure, "No space left on device")
        || (mentions(
                failure, CheckpointFailureManager.EXCEEDED_CHECKPOINT_TOLERABLE_FAILURE_MESSAGE)
            && !isForKafkaToMend(failure));
  }

  private static boolean mentions(Throwable failure, String text) {
    return ExceptionUtils.findThrowableWithMessage(failure, text).isPresent();
  }

  private String explain(Throwable failure) {
    return isUnwritten(failure)
        ? "the state cannot be written: " + state.aboutRoom()
        : Failures.explain(failure);
  }

  RunException cannotStart(Throwable failure) {
    boolean blamesState =
        resumesFrom != null
            && !isUnwritten(failure)
            && !Failures.isForeseen(failure)
            && ExceptionUtils.findThrowable(failure, KafkaException.class).isEmpty();
    return new RunException(
        blamesState
            ? "the job cannot resume from %s: %s; if that is damaged, %s"
                .formatted(resumesFrom, explain(failure), state.waysOn())
            : "the job cannot start: " + explain(failure),
        failure);
  }
}
