package io.wasserwatch.job.option;

import io.wasserwatch.job.option.parser.Settings;
import java.util.Optional;
import org.apache.flink.streaming.api.environment.CheckpointConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * Keeps Flink from waiting for a checkpoint for longer than Kafka keeps a transaction open.
 *
 * <p>A transaction opens at one checkpoint, and commits when a later one completes. Checkpoints
 * begin at most a period apart: the interval, or the timeout and the pause if those are longer.
 * With n failures tolerated, a transaction is so open for at most n + 1 periods and one timeout.
 * After that the job restarts, and writes its output again.
 */
public final class CheckpointLimits {
  /** The most that a broker allows by default. */
  public static final String TRANSACTION_TIMEOUT_MILLIS = "900000";

  /** The rest of the transaction timeout is left for the commit. */
  private static final double USABLE_SHARE = 0.9;

  /** Under a shorter timeout, sound checkpoints would fail on a busy machine. */
  private static final long LEAST_TIMEOUT_MILLIS = 60_000;

  private CheckpointLimits() {}

  /** Lowers the timeout and the tolerated failures as far as needed, and says what it changed. */
  public static Optional<String> apply(CheckpointConfig checkpoints, Settings settings) {
    if (!checkpoints.isCheckpointingEnabled()
        || settings.get(KafkaOptions.DELIVERY) != KafkaOptions.Delivery.EXACTLY_ONCE) {
      return Optional.empty();
    }
    long usable = (long) (USABLE_SHARE * transactionTimeout(settings));
    long interval = checkpoints.getCheckpointInterval();
    long pause = checkpoints.getMinPauseBetweenCheckpoints();
    long givenTimeout = checkpoints.getCheckpointTimeout();
    int givenFailures = checkpoints.getTolerableCheckpointFailureNumber();

    long least = Math.min(givenTimeout, LEAST_TIMEOUT_MILLIS);
    long mostPeriods = (usable - least) / Math.max(interval, least + pause);
    long periods = Math.max(1, Math.min(givenFailures + 1L, mostPeriods));
    long longest =
        Math.min(usable - periods * interval, (usable - periods * pause) / (periods + 1));
    long timeout = Math.max(least, Math.min(givenTimeout, longest));
    if (timeout == givenTimeout && periods - 1 == givenFailures) {
      return Optional.empty();
    }
    checkpoints.setCheckpointTimeout(timeout);
    checkpoints.setTolerableCheckpointFailureNumber((int) (periods - 1));
    return Optional.of(
        "To stay within Kafka's transaction timeout, a checkpoint may take %d s, and %d in a row may fail."
            .formatted(timeout / 1_000, periods - 1));
  }

  private static long transactionTimeout(Settings settings) {
    String key = ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;
    Object given =
        Secrets.resolve(ClientProperties.of(settings), "the Kafka property ")
            .getOrDefault(key, TRANSACTION_TIMEOUT_MILLIS);
    return (Integer) ConfigDef.parseType(key, given, ConfigDef.Type.INT);
  }
}
