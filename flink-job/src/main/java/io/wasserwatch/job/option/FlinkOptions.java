package io.wasserwatch.job.option;

import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.time.Duration;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.BatchExecutionOptions;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;

/** The options that set Flink up, and the settings that the job needs anywhere. */
public final class FlinkOptions {
  public static final Section SECTION = Section.of("Flink");

  /** Fixed for good, since keyed state is stored in this many groups. It has many divisors. */
  public static final int MAX_PARALLELISM = 720;

  /** In milliseconds, unless {@link #CHECKPOINT_INTERVAL} is given. */
  public static final long BETWEEN_REQUESTED_CHECKPOINTS = 10_000;

  private static final long BETWEEN_PERIODIC_CHECKPOINTS = 120_000;

  public static final Option<Integer> PARALLELISM =
      SECTION.optional(
          "parallelism",
          "N",
          Values.whole(1, MAX_PARALLELISM),
          "The subtasks of each step. Default: 1, more for large files, and on a cluster its own.");

  public static final Option<Long> CHECKPOINT_INTERVAL =
      SECTION.optional(
          "checkpoint-interval",
          "DURATION",
          FlinkOptions::interval,
          "How often a live job saves its state and commits its alerts. Default: when it has something to commit, but at most every 10s; and otherwise every 2m.");

  public static final Option<Backend> STATE_BACKEND =
      SECTION.optional(
          "state-backend",
          "PLACE",
          Values.word(Backend.class),
          "`heap`, or `rocksdb` for more streams than fit in memory. Default: `heap`, and on a cluster its own.");

  /** Where state is held between checkpoints. */
  public enum Backend {
    HEAP,
    ROCKSDB
  }

  private FlinkOptions() {}

  public static Configuration configuration(Settings settings, boolean bounded) {
    Configuration flink =
        new Configuration()
            .set(
                ExecutionOptions.RUNTIME_MODE,
                bounded ? RuntimeExecutionMode.BATCH : RuntimeExecutionMode.STREAMING)
            .set(BatchExecutionOptions.ADAPTIVE_AUTO_PARALLELISM_ENABLED, false)
            .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
            .set(PipelineOptions.GENERIC_TYPES, false);
    settings.find(PARALLELISM).ifPresent(n -> flink.set(CoreOptions.DEFAULT_PARALLELISM, n));
    if (!bounded) {
      flink.set(
          CheckpointingOptions.CHECKPOINTING_INTERVAL,
          Duration.ofMillis(checkpointPeriod(settings)));
      settings
          .find(STATE_BACKEND)
          .map(backend -> backend == Backend.HEAP ? "hashmap" : "rocksdb")
          .ifPresent(name -> flink.set(StateBackendOptions.STATE_BACKEND, name));
    }
    return flink;
  }

  /** The milliseconds from one checkpoint to the next while nothing waits for one. */
  public static long checkpointPeriod(Settings settings) {
    return settings.find(CHECKPOINT_INTERVAL).orElse(BETWEEN_PERIODIC_CHECKPOINTS);
  }

  /** The most milliseconds that an alert or an answer waits until a checkpoint begins. */
  public static long longestWait(Settings settings) {
    return settings.find(CHECKPOINT_INTERVAL).orElse(BETWEEN_REQUESTED_CHECKPOINTS);
  }

  private static long interval(String text) {
    long millis = Values.millis(text);
    if (millis < 10 || millis > Duration.ofMinutes(10).toMillis()) {
      throw new IllegalArgumentException("write 10ms to 10m");
    }
    return millis;
  }
}
