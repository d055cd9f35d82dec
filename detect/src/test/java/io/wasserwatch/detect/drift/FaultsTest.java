package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that must never go unreported, and alerts that must not end while the fault lasts. */
class FaultsTest {
  @Test
  void theSameFaultAlertsEachTimeAndSaysHowOftenItWasSeen() {
    Rig rig = new Rig().steady(100);
    for (int time = 0; time < 5; time++) {
      rig.send(10, x -> x + 10).steady(120);
    }
    List<Alert> fired = rig.firedFrom(0);
    assertThat(fired)
        .extracting(alert -> alert.rating().seenBefore().count())
        .containsExactly(0, 1, 2, 3, 4);
    assertThat(fired.get(0).rating().seenBefore().last()).isNull();
    assertThat(fired.get(4).rating().seenBefore().last()).isEqualTo(fired.get(3).time());
    assertThat(fired).allMatch(alert -> alert.rating().severity() != Alert.Severity.INFO);
  }

  @Test
  void anotherFaultOfTheSameSizeHasNotBeenSeenBefore() {
    Rig rig =
        new Rig()
            .steady(100)
            .send(5, x -> x + 10)
            .steady(200)
            .send(5, x -> x - 10)
            .steady(200)
            .send(5, x -> 11 * x);
    assertThat(rig.firedFrom(0))
        .extracting(alert -> alert.rating().seenBefore())
        .containsExactly(Alert.SeenBefore.NEVER, Alert.SeenBefore.NEVER, Alert.SeenBefore.NEVER);
  }

  @Test
  void aWeeklyOutageIsFoundInItsTwelfthWeekAsInItsFirst() {
    Rig rig = Rig.forReadings(2, 1);
    rig.readings(2, 7, (day, noise) -> 150 + 4 * noise);
    rig.readings(2, 91, (day, noise) -> day % 7.3 < 6.0 / 1440 ? 0 : 150 + 4 * noise);
    assertThat(rig.firedFrom(7))
        .hasSize(12)
        .allMatch(alert -> alert.rating().severity() != Alert.Severity.INFO);
  }

  @Test
  void aLevelThatCameTwiceForAMomentStaysOpenWhenItComesForGood() {
    Rig rig =
        new Rig()
            .steady(100)
            .send(1, x -> x + 50)
            .steady(99)
            .send(1, x -> x + 50)
            .steady(99)
            .send(400, x -> x + 50);
    assertThat(rig.story()).last().isIn("firing@300", "firing@301", "firing@302");
  }

  @Test
  void twoHoursOfOutageAreOneAlertAndTheRepairIsNone() {
    assertThat(new Rig().steady(400).send(120, x -> x + 5).steady(100).story())
        .containsExactly("firing@400", "recovered@520");
  }

  @Test
  void aNoisyFaultDoesNotRaiseItsOwnThreshold() {
    assertThat(new Rig().steady(60).send(600, x -> 20 * x).steady(5).story())
        .containsExactly("firing@60", "recovered@662");
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, -8})
  void aLargerOrDifferentChangeSupersedesTheOpenAlert(double then) {
    Rig rig = new Rig().steady(300).send(15, x -> x + 5).send(15, x -> x + then).steady(3);
    assertThat(rig.story())
        .containsExactly("firing@300", "expired@315", "firing@315", "recovered@330");
    assertThat(rig.alerts)
        .extracting(Alert::supersededBy)
        .containsExactly(null, rig.alerts.get(2).id(), null, null);
    assertThat(rig.alerts.get(1).id()).isEqualTo(rig.alerts.get(0).id());
    assertThat(rig.alerts.get(3).id()).isEqualTo(rig.alerts.get(2).id());
  }

  @Test
  void severityFollowsTheDistanceInThresholds() {
    assertThat(DoubleStream.of(2.5, 4, 12).mapToObj(FaultsTest::severityAgainstAThresholdOfTwo))
        .containsExactly(Alert.Severity.INFO, Alert.Severity.WARNING, Alert.Severity.CRITICAL);
  }

  private static Alert.Severity severityAgainstAThresholdOfTwo(double shift) {
    Rig rig = new Rig(Rig.rule(Sensitivity.MEDIUM, 0, 2)).steady(60).send(3, x -> x + shift);
    return rig.alerts.get(0).rating().severity();
  }

  @Test
  void aSmallChangeIsForTheRecordOnceItIsFamiliar() {
    Rig rig = new Rig(Rig.rule(Sensitivity.MEDIUM, 0, 2)).steady(60);
    for (int time = 0; time < 5; time++) {
      rig.send(4, x -> x + 3.7).steady(100);
    }
    assertThat(rig.firedFrom(0))
        .extracting(alert -> alert.rating().severity().label())
        .containsExactly("warning", "warning", "warning", "info", "info");
  }

  @Test
  void aCreepThatBeginsForTheRecordEndsUpPaging() {
    Rig rig = new Rig().send(3000, 60, x -> x);
    IntStream.range(0, 600).forEach(age -> rig.send(1, 60, x -> x + age / 200.0));
    List<Alert> fired = rig.firedFrom(0);
    assertThat(fired.get(0).rating().severity()).isEqualTo(Alert.Severity.INFO);
    assertThat(fired.get(0).time()).isBetween(3000 * Rig.MINUTE, 3300 * Rig.MINUTE);
    assertThat(rig.alerts.get(rig.alerts.size() - 1).rating().severity())
        .isNotEqualTo(Alert.Severity.INFO);
    assertThat(rig.scores.get(3599).state()).isEqualTo(Score.State.DRIFTING);
  }

  @Test
  void aStuckSensorIsNeverAcceptedAndItsRepairIsNoAlert() {
    Rig rig = new Rig().send(40, 20, x -> x).send(15_000, 20, x -> 0).send(500, 20, x -> x);
    assertThat(rig.story()).containsExactly("firing@40", "recovered@15040");
  }

  @Test
  void aSensorIsStuckEvenIfItWasFlatOnceInItsWarmUp() {
    Rig rig = new Rig().steady(3).send(1, x -> 0).steady(296).send(100, x -> 0);
    assertThat(rig.story()).containsExactly("firing@300");
    assertThat(rig.alerts.get(0).summary()).startsWith("stuck at 0;");
  }

  @Test
  void aSensorIsStuckWithinItsUsualRange() {
    Rig rig = new Rig();
    IntStream.range(0, 400)
        .forEach(minute -> rig.send(1, 60, x -> x + 30 * Math.sin(minute / 15.0)));
    rig.send(300, 60, x -> 0.5);
    Alert last = rig.alerts.get(rig.alerts.size() - 1);
    assertThat(rig.story()).last().isEqualTo("firing@400");
    assertThat(last.evidence().explanation().changed()).containsExactly(Explanation.Aspect.STUCK);
    assertThat(last.rating().severity()).isNotEqualTo(Alert.Severity.INFO);
    assertThat(rig.scores.subList(400, 700))
        .allMatch(score -> score.distance() > score.threshold());
  }

  @Test
  void aSensorThatWasStuckTwiceIsFoundWithinDaysTheThirdTime() {
    Rig rig = Rig.forReadings(60, 1);
    rig.readings(
        60,
        80,
        (day, noise) ->
            (day > 8 && day < 13) || (day > 41 && day < 45) || day > 60 ? -200 : 150 + 50 * noise);
    assertThat(rig.alerts.get(rig.alerts.size() - 1))
        .matches(
            alert ->
                alert.status() == Alert.Status.FIRING
                    && alert.summary().startsWith("stuck at -200"))
        .matches(alert -> alert.time() > 60 * Rig.DAY && alert.time() <= 66 * Rig.DAY);
  }

  @Test
  void failedReadsOf85HideNoRise() {
    Rig rig = Rig.forReadings(1, 1);
    rig.readings(1, 5, (day, noise) -> noise > 2.576 ? 85 : 12 + 0.3 * noise);
    assertThat(rig.firedFrom(2)).hasSizeLessThanOrEqualTo(2);
    rig.readings(1, 5.125, (day, noise) -> noise > 2.576 ? 85 : 15 + 0.3 * noise);
    assertThat(rig.firedFrom(5)).isNotEmpty();
  }

  @Test
  void logNormalLatenciesAreQuietUntilTheyDouble() {
    long falseAlerts = 0;
    for (int seed = 0; seed < 5; seed++) {
      Rig rig = new Rig(Rig.DEFAULTS, WindowSpec.RECORD, seed).send(2880, 60, Math::exp);
      falseAlerts += rig.fired();
      assertThat(rig.send(10, 60, x -> 2 * Math.exp(x)).firedFrom(2)).isNotEmpty();
    }
    assertThat(falseAlerts).isLessThanOrEqualTo(1);
  }

  @Test
  void aCreepIsFoundSoonAfterTheWarmUp() {
    for (int seed = 1; seed <= 10; seed++) {
      Rig rig = new Rig(Rig.DEFAULTS, WindowSpec.RECORD, seed).send(20, 60, x -> x);
      for (int window = 1; window <= 25; window++) {
        double level = 0.1 * window;
        rig.send(1, 60, x -> x + level);
      }
      assertThat(rig.fired()).as("seed %d", seed).isPositive();
    }
  }
}
