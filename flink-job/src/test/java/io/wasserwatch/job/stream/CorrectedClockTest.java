package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A device reports every second. Its clock is wrong for 170 seconds from minute 30, and its level
 * rises at minute 50.
 */
class CorrectedClockTest {
  private static final long MINUTE = 60_000;
  private static final long START = -1_000 * MINUTE;

  private final List<Alert> alerts = new ArrayList<>();
  private final List<DeadLetter> refused = new ArrayList<>();
  private long delay;

  @ParameterizedTest
  @CsvSource({
    "525600,TIME,60000,60000,PLAIN",
    "60,TIME,60000,60000,PLAIN",
    "3,TIME,60000,60000,PLAIN",
    "525600,TIME,60000,20000,PLAIN",
    "525600,COUNT,60,60,PLAIN",
    "525600,TIME,60000,60000,COUNTER"
  })
  void aClockThatWasFastGoesOnWithItsBaseline(
      long minutesFast, WindowSpec.Unit unit, long length, long slide, NumberLayout layout)
      throws Exception {
    run(new WindowSpec(unit, length, slide), layout, minutesFast * MINUTE, true);
    assertThat(refused).isEmpty();
    assertThat(alerts)
        .isNotEmpty()
        .allSatisfy(alert -> assertThat(alert.time() - START).isBetween(50 * MINUTE, 53 * MINUTE));
  }

  @Test
  void aStreamThatAlwaysArrivesLateRecoversToo() throws Exception {
    delay = 15 * MINUTE;
    run(WindowSpec.ofMillis(MINUTE), NumberLayout.PLAIN, 525_600 * MINUTE, true);
    assertThat(refused).isEmpty();
    assertThat(alerts).extracting(Alert::time).containsExactly(START + 51 * MINUTE);
  }

  @Test
  void oldRecordsThatComeAgainAreLateAndReopenNoWindow() throws Exception {
    run(WindowSpec.ofMillis(MINUTE), NumberLayout.PLAIN, -20 * MINUTE, false);
    assertThat(refused).hasSize(170);
    assertThat(alerts).extracting(Alert::time).containsExactly(START + 51 * MINUTE);
  }

  private void run(WindowSpec spec, NumberLayout layout, long error, boolean restarting)
      throws Exception {
    Random random = new Random(1);
    double total = 0;
    try (Harness<Bundle, Alert> operator =
        new Harness<>(
            () ->
                new WindowOperator(
                    Settings.DEFAULTS, false, Scoring.ON, History.read(Settings.DEFAULTS)),
            bundle -> bundle.series().key(),
            Serializers.ALERT)) {
      for (int second = 0; second < 3_600; second++) {
        long now = START + 1_000L * second;
        long time = now + (second >= 1_800 && second < 1_970 ? error : 0);
        double value = 20 + random.nextGaussian() + (second >= 3_000 ? 6 : 0);
        total += value;
        double[] numbers =
            layout == NumberLayout.PLAIN ? new double[] {value} : new double[] {0, total};
        // A partition that holds old records goes back in time with them, as it does after a
        // restore.
        Provenance from =
            new Provenance(
                "readings",
                0,
                new long[] {second},
                new long[] {Math.min(time, now) + delay},
                Map.of());
        operator.take(
            List.of(
                new Bundle(
                    new Series("pump", "", spec),
                    layout,
                    new long[] {time},
                    new long[] {numbers.length},
                    numbers,
                    from)));
        operator.until(now + delay - 10_000).stream()
            .filter(
                alert ->
                    alert.status() == Alert.Status.FIRING
                        && alert.time() > START + 40 * MINUTE
                        && alert.time() < START + 60 * MINUTE)
            .forEach(alerts::add);
        operator
            .drain(SideOutputs.SCORES)
            .forEach(
                score ->
                    assertThat(score.window().start()).isLessThanOrEqualTo(score.window().end()));
        refused.addAll(operator.drain(SideOutputs.REFUSED));
        if (restarting && second % 600 == 0) {
          operator.restart();
        }
      }
    }
  }
}
