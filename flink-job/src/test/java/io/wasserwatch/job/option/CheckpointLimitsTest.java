package io.wasserwatch.job.option;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.option.parser.Settings;
import java.util.Random;
import org.apache.flink.streaming.api.environment.CheckpointConfig;
import org.junit.jupiter.api.Test;

class CheckpointLimitsTest {
  @Test
  void noRunOfToleratedFailuresOutlastsTheTransaction() {
    Random random = new Random(1);
    for (int i = 0; i < 1_000; i++) {
      long transaction = random.nextLong(900_000, 7_200_000);
      CheckpointConfig checkpoints =
          checkpoints(
              random.nextLong(10, 600_000),
              random.nextLong(1_000, 3_600_000),
              i % 9 == 0 ? Integer.MAX_VALUE : random.nextInt(20));
      checkpoints.setMinPauseBetweenCheckpoints(random.nextLong(300_000));

      CheckpointLimits.apply(
          checkpoints,
          Settings.DEFAULTS.with(KafkaOptions.PROPERTY, "transaction.timeout.ms=" + transaction));

      // The checkpoint that opens the transaction and each that fails take as long as they may.
      long lastStart = 0;
      for (int slow = 0; slow <= checkpoints.getTolerableCheckpointFailureNumber(); slow++) {
        lastStart +=
            Math.max(
                checkpoints.getCheckpointInterval(),
                checkpoints.getCheckpointTimeout() + checkpoints.getMinPauseBetweenCheckpoints());
      }
      assertThat(lastStart + checkpoints.getCheckpointTimeout()).isLessThan(transaction);
    }
  }

  @Test
  void limitsThatFitStayAndOthersAreLoweredAndNamed() {
    assertThat(CheckpointLimits.apply(checkpoints(10_000, 240_000, 1), Settings.DEFAULTS))
        .isEmpty();
    assertThat(
            CheckpointLimits.apply(checkpoints(10_000, 600_000, 3), Settings.DEFAULTS)
                .orElseThrow())
        .endsWith("may take 162 s, and 3 in a row may fail.");
    assertThat(
            CheckpointLimits.apply(checkpoints(600_000, 600_000, 3), Settings.DEFAULTS)
                .orElseThrow())
        .endsWith("may take 210 s, and 0 in a row may fail.");
  }

  @Test
  void withoutTransactionsNothingIsLowered() {
    Settings settings = Settings.DEFAULTS.with(KafkaOptions.DELIVERY, "at-least-once");

    assertThat(CheckpointLimits.apply(checkpoints(10_000, 600_000, 3), settings)).isEmpty();
  }

  private static CheckpointConfig checkpoints(long interval, long timeout, int failures) {
    CheckpointConfig checkpoints = new CheckpointConfig();
    checkpoints.setCheckpointInterval(interval);
    checkpoints.setCheckpointTimeout(timeout);
    checkpoints.setTolerableCheckpointFailureNumber(failures);
    return checkpoints;
  }
}
