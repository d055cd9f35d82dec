package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DriftDetectorTest {
  private static final DriftRule NEVER_ACCEPTS = Rig.rule(Rig.W2, 8, 0, DriftRule.NEVER);

  @Test
  void aBlipFiresAndRecoversUnderOneId() {
    Rig rig = new Rig().steady(40).send(5, x -> x + 3).steady(10);
    assertThat(rig.story()).containsExactly("firing@40", "recovered@45");
    assertThat(rig.alerts.get(1).id()).isEqualTo(rig.alerts.get(0).id());
    assertThat(rig.alerts.get(0).evidence().distance()).isCloseTo(3, within(0.3));
  }

  @Test
  void aJumpIsFoundRightAfterTheWarmUp() {
    assertThat(new Rig().steady(8).send(3, x -> x + 5).story()).containsExactly("firing@8");
  }

  @Test
  void afterAWarmUpOfOneRepeatedCaptureTheNextIsNoChangeButAJumpIs() {
    for (long seed = 1; seed <= 20; seed++) {
      Rig rig = new Rig(Rig.DEFAULTS, WindowSpec.RECORD, seed);
      double[] first = rig.noise(200, x -> x);
      double[] second = rig.noise(200, x -> x);
      IntStream.range(0, 20).forEach(i -> rig.record(i < 10 ? first : second));
      assertThat(rig.story()).isEmpty();

      Rig jumps = new Rig(Rig.DEFAULTS, WindowSpec.RECORD, seed);
      IntStream.range(0, 10).forEach(i -> jumps.record(first));
      assertThat(jumps.send(1, x -> x + 3).story()).containsExactly("firing@10");
    }
  }

  @Test
  void aSmallChangeMustLastThreeShortWindows() {
    assertThat(new Rig().steady(60).send(2, x -> x + 0.5).steady(5).story()).isEmpty();
    assertThat(new Rig().steady(60).send(5, x -> x + 0.5).story()).containsExactly("firing@62");
  }

  @Test
  void aLastingChangeBecomesNormalAndTheNextOneIsFound() {
    Rig rig = new Rig(Rig.QUICK_TO_ACCEPT).steady(40).send(60, x -> x + 3).send(3, x -> x + 6);
    assertThat(rig.story()).containsExactly("firing@40", "rebaselined@63", "firing@100");
  }

  @Test
  void byDefaultAChangeIsAcceptedAfterADayAndItsRepairIsNoAlert() {
    Rig rig = new Rig().send(1000, 60, x -> x).send(1500, 60, x -> x + 2).send(100, 60, x -> x);
    assertThat(rig.story()).hasSize(2).last().isEqualTo("rebaselined@2440");
    assertThat(rig.alerts.get(1).summary()).startsWith("accepted as normal after 1d: level rose");
  }

  @Test
  void byDefaultTimeDoesNotEndACriticalAlertButALaterFaultIsTold() {
    Rig rig = new Rig().send(100, 60, x -> x).send(3000, 60, x -> x + 20);
    assertThat(rig.story()).containsExactly("firing@100");
    assertThat(rig.send(3, 60, x -> x + 30).story()).endsWith("expired@3100", "firing@3100");
  }

  @Test
  void aFaultIsToldAtTheNextFifthOfItsWindowWithItsOnset() {
    Rig rig =
        Rig.forReadings(1, 1).readings(1, 2, (day, noise) -> day < 1.0025 ? noise : 50 + noise);
    assertThat(rig.alerts.get(0).evidence().window())
        .isEqualTo(new Span(1444 * Rig.MINUTE, 1446 * Rig.MINUTE, 2));
  }

  @Test
  void aFaultThatComesAfterCalmReadingsIsANewAlertButAThirdIsNot() {
    Rig rig = Rig.forReadings(1, 1);
    DoubleBinaryOperator fourMinutesInEight =
        (day, noise) -> noise + (rig.minute() >= 1444 && rig.minute() % 8 >= 4 ? 50 : 0);
    rig.readings(1, 1450 / 1440.0, fourMinutesInEight)
        .readings(1, 1456 / 1440.0, fourMinutesInEight)
        .restore();
    rig.readings(1, 1.1, fourMinutesInEight);
    assertThat(rig.story()).containsExactly("firing@1446", "expired@1455", "firing@1455");
    assertThat(rig.alerts.get(2).evidence().window())
        .isEqualTo(new Span(1452 * Rig.MINUTE, 1455 * Rig.MINUTE, 3));
  }

  @Test
  void aCriticalChangeInTheHarmlessDirectionIsInfoAndBecomesNormal() {
    DriftRule upIsBad =
        new DriftRule(
            Rig.W2, 8, 0, 24, Rig.DAY, Sensitivity.MEDIUM, 0, DriftRule.LEARNED, Direction.UP);
    Rig fall = new Rig(upIsBad).send(100, 60, x -> x).send(1500, 60, x -> x - 20);
    assertThat(fall.story()).containsExactly("firing@100", "rebaselined@1540");
    assertThat(fall.alerts.get(0).rating().severity()).isEqualTo(Alert.Severity.INFO);
    assertThat(new Rig(upIsBad).send(100, 60, x -> x).send(1500, 60, x -> x + 20).story())
        .containsExactly("firing@100");
  }

  @Test
  void aHeldValueMayHaveOneCycleFewerInAWindowButNotRunThreeTimesAsLong() {
    Rig rig = new Rig();
    DriftDetector detector = new DriftDetector(Rig.DEFAULTS, rig.references, rig.alerts::add, null);
    long length = 180 * Rig.MINUTE;
    Series fridge = new Series("fridge", "", WindowSpec.ofMillis(length));
    for (int step = 0; step <= 110; step++) {
      int running = step == 100 ? 48 : step == 110 ? 168 : 54 + step % 3;
      double[] held = rig.noise(240, x -> 90 + 2 * x);
      Arrays.fill(held, running, held.length, 0);
      Span span = new Span(step * length, (step + 1) * length, 12);
      detector.observe(
          rig.state,
          new Window(
              fridge,
              step,
              span,
              QuantileFunction.of(held),
              Window.Source.READINGS,
              Readings.UNKNOWN));
    }
    assertThat(rig.alerts).extracting(Alert::time).containsExactly(111 * length);
  }

  @Test
  void otherAlertsDoNotRaiseAChangeOfTheDailyMean() {
    Rig rig =
        Rig.forReadings(5, 1)
            .readings(5, 16, (day, noise) -> noise + (day < 14 && day % 1 < 0.03 ? 70 : 0));
    assertThat(rig.firedFrom(14))
        .filteredOn(alert -> alert.summary().contains("over the last day"))
        .isNotEmpty()
        .allMatch(alert -> alert.rating().isRoutine());
  }

  @Test
  void oneInAHundredHealthyWindowsHasSuchAP() {
    List<Score> scores = new Rig().send(5000, 20, x -> x).scores.subList(1000, 5000);
    assertThat(scores).filteredOn(score -> score.p() <= 0.01).hasSizeBetween(15, 70);
  }

  @Test
  void afterAnAcceptedStepASmallShiftIsStillFound() {
    Rig rig =
        new Rig(Rig.QUICK_TO_ACCEPT).steady(100).send(200, x -> x + 20).send(5, x -> x + 20.6);
    assertThat(rig.story()).hasSize(3).last().isIn("firing@300", "firing@301", "firing@302");
  }

  @Test
  void manyLastingChangesAreEachFound() {
    Rig rig = new Rig(Rig.QUICK_TO_ACCEPT).steady(40);
    IntStream.rangeClosed(1, 30).forEach(step -> rig.send(120, 60, x -> x + 5 * step));
    assertThat(rig.fired()).isEqualTo(30);
  }

  @Test
  void whatIsNeverAcceptedStaysOpenUntilTheStreamReturns() {
    Rig rig = new Rig(NEVER_ACCEPTS).steady(40).send(12_000, 20, x -> x + 30).send(200, 20, x -> x);
    assertThat(rig.story()).hasSize(2).last().isEqualTo("recovered@12040");
  }

  @Test
  void ifNothingIsAcceptedTheFirstWindowsStayTheStandardForTheSlowestCreep() {
    Rig rig = new Rig(NEVER_ACCEPTS).steady(100);
    IntStream.range(0, 1000).forEach(age -> rig.send(1, x -> x + 0.0004 * age));
    assertThat(rig.story()).last().asString().startsWith("firing");
  }

  @Test
  void aStreamThatFollowsTheDayStillReportsAJump() {
    Rig rig = new Rig();
    IntStream.range(0, 3 * 1440).forEach(minute -> rig.send(1, 60, x -> x + day(minute)));
    rig.alerts.clear();
    assertThat(rig.send(3, 60, x -> x - 15).story()).containsExactly("firing@4320");
  }

  @Test
  void aCurveOfTheSameShapeButLongerIsDrift() {
    Rig rig = new Rig(Rig.rule(Metric.lp(2), 8, 0, 24));
    IntStream.range(0, 40).forEach(i -> rig.curves(1, 197 + i % 7, Rig.pulse(0.5)));
    assertThat(rig.curves(10, 260, Rig.pulse(0.5)).story()).containsExactly("firing@40");
    Alert alert = rig.alerts.get(0);
    assertThat(alert.summary()).startsWith("the curve is 30% longer (200 → 260 points)");
    assertThat(alert.evidence().explanation().changed()).containsExactly(Explanation.Aspect.LENGTH);
    assertThat(rig.scores.subList(40, 50)).allMatch(score -> score.distance() > score.threshold());
  }

  @Test
  void twoSmallChangesInOppositeDirectionsAreChance() {
    assertThat(new Rig().steady(60).send(1, x -> x + 0.5).send(1, x -> x - 0.5).steady(5).story())
        .isEmpty();
  }

  @Test
  void aVerySlowCreepDoesNotRaiseTheThresholdAheadOfItself() {
    Rig rig = new Rig().steady(300);
    IntStream.range(0, 1500).forEach(age -> rig.send(1, x -> x + 0.001 * age));
    assertThat(rig.fired()).isPositive();
  }

  @Test
  void aLongWarmUpCoversAWholeDay() {
    Rig rig = new Rig(Rig.rule(Rig.W2, 2, 1440 * Rig.MINUTE, 24));
    IntStream.range(0, 3 * 1440).forEach(minute -> rig.send(1, 60, x -> x + day(minute)));
    assertThat(rig.outcomes.indexOf(DriftDetector.Outcome.WARMED_UP)).isEqualTo(1440);
    assertThat(rig.story()).isEmpty();
    assertThat(rig.send(3, 60, x -> 3 * x).fired()).isOne();
  }

  @Test
  void overlappingWindowsAreNotEachOthersNeighbours() {
    WindowSpec sliding = new WindowSpec(WindowSpec.Unit.COUNT, 200, 20);
    long alarms = 0;
    for (int seed = 0; seed < 20; seed++) {
      Rig rig = new Rig(Rig.QUICK_TO_ACCEPT, sliding, seed).steady(60);
      alarms += rig.fired();
      assertThat(rig.outcomes.indexOf(DriftDetector.Outcome.WARMED_UP)).isEqualTo(70);
      rig.alerts.clear();
      assertThat(rig.send(30, x -> x + 3).story())
          .startsWith("firing@60")
          .endsWith("rebaselined@83");
    }
    assertThat(alarms).isLessThanOrEqualTo(2);
  }

  @Test
  void aCurveWhosePeakComesLaterIsDrift() {
    for (Metric metric : List.of(Metric.lp(2), Metric.lp(1), Metric.lp(0.5), Metric.cosine())) {
      Rig rig = new Rig(Rig.rule(metric, 8, 0, 24));
      rig.curves(40, Rig.pulse(0.4)).curves(10, Rig.pulse(metric.p() < 1 ? 0.6 : 0.45));
      assertThat(rig.story())
          .as("%s", metric)
          .singleElement()
          .isIn("firing@40", "firing@41", "firing@42");
    }
  }

  @Test
  void aHigherSensitivityHasALowerThreshold() {
    assertThat(
            Stream.of(Sensitivity.values())
                .map(s -> new Rig(Rig.rule(s, 0, 0)).steady(9).scores.get(8).threshold())
                .toList())
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void aFixedThresholdReplacesTheLearnedOne() {
    Rig rig = new Rig(Rig.rule(Sensitivity.HIGH, 0, 2));
    rig.steady(60).send(10, x -> x + 1.5).send(3, x -> x + 3);
    assertThat(rig.story()).containsExactly("firing@72");
    assertThat(rig.alerts.get(0).evidence().threshold()).isEqualTo(2);
  }

  @Test
  void everyWindowGetsAScoreWithItsState() {
    Rig rig = new Rig().steady(9).send(1, x -> x + 9);
    assertThat(rig.scores.subList(7, 10))
        .extracting(score -> score.state().label(), score -> score.distance() == null)
        .containsExactly(
            tuple("warming-up", true), tuple("normal", false), tuple("drifting", false));
    Score last = rig.scores.get(9);
    assertThat(last.distance()).isEqualTo(rig.alerts.get(0).evidence().distance());
    assertThat(last.threshold()).isEqualTo(rig.alerts.get(0).evidence().threshold());
    assertThat(last.profile().values().get(last.profile().places().indexOf(0.95)))
        .isCloseTo(9 + 1.645, within(0.3));
  }

  @Test
  void forgettingAStreamEndsItsEpisodeOnce() {
    Rig rig = new Rig().steady(20).send(2, x -> x + 5);
    rig.state.expire(99 * Rig.MINUTE, rig.alerts::add);
    rig.state.expire(100 * Rig.MINUTE, rig.alerts::add);
    assertThat(rig.story()).containsExactly("firing@20", "expired@99");
  }

  private static double day(int minute) {
    return 10 * Math.sin(2 * Math.PI * minute / 1440);
  }
}
