package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.migration.Stored;
import io.wasserwatch.function.Metric;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/**
 * Detectors as release 0.1.0 stored them, after one batch of 200 standard normal samples a minute.
 * The files are never made again.
 */
class MigratedDetectorTest {
  /** The alert that is open in {@code firing} and {@code stuck}. It fired at minute 100. */
  private static final String OPEN = "7c6d2467-3938-3dc8-978c-4de18acea677";

  @Test
  void aWarmUpGoesOnWhereItStopped() throws IOException {
    Rig rig = migrated(new Rig(), "warming-up", 5).steady(4);
    assertThat(rig.outcomes)
        .containsExactly(
            DriftDetector.Outcome.LEARNED,
            DriftDetector.Outcome.LEARNED,
            DriftDetector.Outcome.WARMED_UP,
            DriftDetector.Outcome.JUDGED);
  }

  @Test
  void theFirstWindowIsJudged() throws IOException {
    assertThat(migrated(new Rig(), "steady", 100).send(1, x -> x + 5).story())
        .containsExactly("firing@100");
    Rig curves = migrated(new Rig(Rig.rule(Metric.lp(2), 8, 0, 24)), "curves", 60);
    assertThat(curves.curves(1, Rig.pulse(0.6)).story()).containsExactly("firing@60");
  }

  @Test
  void aSteadyStreamStaysQuiet() throws IOException {
    assertThat(migrated(new Rig(), "steady", 100).steady(1440).alerts).isEmpty();
    Rig curves = migrated(new Rig(Rig.rule(Metric.lp(2), 8, 0, 24)), "curves", 60);
    assertThat(curves.curves(300, Rig.pulse(0.4)).alerts).isEmpty();
  }

  @Test
  void aLearnedDailyCyclePagesNobody() throws IOException {
    Rig rig = migrated(new Rig(), "daily-cycle", 3 * 1440);
    while (rig.day() < 6) {
      double level = 10 * Math.sin(2 * Math.PI * rig.day());
      rig.send(1, x -> x + level);
    }
    assertThat(rig.alerts).noneMatch(alert -> alert.rating().severity() != Alert.Severity.INFO);
  }

  @Test
  void anOpenAlertStaysOpenUntilTheRepair() throws IOException {
    Rig shifted = migrated(new Rig(), "firing", 110).send(60, x -> x + 3).steady(5);
    Rig stuck = migrated(new Rig(), "stuck", 110).send(60, x -> 0.25).steady(5);
    for (Rig rig : new Rig[] {shifted, stuck}) {
      assertThat(rig.story()).containsExactly("recovered@170");
      assertThat(rig.alerts.get(0).id()).isEqualTo(OPEN);
    }
  }

  @Test
  void aMigratedDetectorCanBeStoredBeforeItsNextWindow() throws IOException {
    Rig rig = migrated(new Rig(), "firing", 110);
    rig.restore();
    assertThat(rig.send(10, x -> x + 3).steady(5).story()).containsExactly("recovered@120");
  }

  private static Rig migrated(Rig rig, String name, int minute) throws IOException {
    // The windower has to be as far as the stored detector.
    while (rig.minute() < minute) {
      rig.record(0, 1, 1, 1);
    }
    rig.outcomes.clear();
    rig.state = Stored.drift(name, (minute - 1) * Rig.MINUTE);
    return rig;
  }
}
