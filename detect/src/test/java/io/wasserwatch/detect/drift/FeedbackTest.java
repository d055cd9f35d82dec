package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.function.Metric;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FeedbackTest {
  private static double shifted(double x) {
    return x + 5;
  }

  private static void label(Rig rig, Alert alert, String fault, DriftRule rule) {
    rig.state.label(alert.id(), alert.evidence().explanation().current().toFunction(), fault, rule);
    rig.restore();
  }

  private static Rig spike(Rig rig, double height) {
    double[] samples = rig.noise(12, x -> x);
    samples[3] = height;
    return rig.record(samples).send(20, 12, x -> x);
  }

  @Test
  void aSpikeThatWasCalledNormalStaysQuietAndAnotherKindDoesNot() {
    Rig rig = spike(new Rig().send(200, 12, x -> x), 85);
    label(rig, rig.alerts.get(0), "", Rig.DEFAULTS);
    spike(rig.send(1_000, 12, x -> x), 80);
    assertThat(rig.fired()).isEqualTo(1);
    spike(rig, -85);
    assertThat(rig.fired()).isEqualTo(2);
  }

  @Test
  void aLevelThatWasCalledNormalIsQuietAndAFifthOfThatStepIsStillFound() {
    Rig rig = new Rig().steady(100).send(5, FeedbackTest::shifted);
    label(rig, rig.alerts.get(0), "", Rig.DEFAULTS);
    rig.state.expire(0, unheard -> {});
    assertThat(
            rig.send(100, FeedbackTest::shifted).steady(20).send(20, FeedbackTest::shifted).fired())
        .isEqualTo(1);

    assertThat(rig.send(5, x -> x + 6).fired()).isEqualTo(2);
  }

  @Test
  void aFaultThatOutlastsASilenceAlertsAgainAsSeverely() {
    Rig rig = new Rig().steady(50).send(10, FeedbackTest::shifted);
    rig.state.episodes().end(Alert.Status.EXPIRED, 0, "silenced", unheard -> {});
    rig.state.suspendRun();
    rig.restore();
    assertThat(rig.pause(120).send(1, FeedbackTest::shifted).alerts)
        .extracting(alert -> alert.rating().severity())
        .containsExactly(Alert.Severity.CRITICAL, Alert.Severity.CRITICAL);
  }

  @Test
  void aFaultThatIsMendedDuringASilenceRaisesNothingMore() {
    Rig rig = new Rig().steady(50).send(10, FeedbackTest::shifted);
    rig.state.episodes().end(Alert.Status.EXPIRED, 0, "silenced", unheard -> {});
    rig.state.suspendRun();
    assertThat(rig.pause(120).steady(50).alerts).hasSize(1);
  }

  @Test
  void aKnownFaultIsNeverAcceptedEvenIfItWasBefore() {
    Rig rig = new Rig(Rig.QUICK_TO_ACCEPT).steady(100).send(40, FeedbackTest::shifted).steady(60);
    assertThat(rig.story()).hasSize(2).last().asString().startsWith("rebaselined");
    label(rig, rig.alerts.get(0), "worn seal", Rig.QUICK_TO_ACCEPT);
    rig.send(300, FeedbackTest::shifted);
    assertThat(rig.alerts)
        .hasSize(3)
        .last()
        .satisfies(
            alert -> {
              assertThat(alert.status()).isEqualTo(Alert.Status.FIRING);
              assertThat(alert.summary()).endsWith("resembles worn seal");
            });
  }

  @Test
  void aKnownGoodBatchJudgesEachLaterCurveByItsRangeOfLengths() {
    DriftRule never = Rig.rule(Metric.lp(2), 100, 0, DriftRule.NEVER);
    Rig rig = new Rig(never);
    Random lengths = new Random(1);
    for (int i = 0; i < 600; i++) {
      rig.curves(1, i >= 100 && i % 5 == 0 ? 180 : 200 + lengths.nextInt(100), Rig.pulse(0.5))
          .restore();
    }
    List<Score> odd =
        rig.pause(1).scores.stream()
            .filter(score -> score.distance() != null && score.distance() > score.threshold())
            .toList();
    assertThat(odd.stream().filter(score -> score.window().samples() == 180)).hasSize(100);
    assertThat(odd).hasSizeLessThan(120);
  }
}
