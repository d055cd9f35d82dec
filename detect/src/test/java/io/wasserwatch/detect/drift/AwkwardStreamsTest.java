package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams of the kinds that have broken other drift detectors. */
class AwkwardStreamsTest {
  private static final WindowSpec ONE_MINUTE = WindowSpec.ofMillis(Rig.MINUTE);

  @Test
  void hugeWindowsOfUnequalSizeAreNoDriftAndGiveOneAnswer() {
    Supplier<Rig> run =
        () -> new Rig().send(8, 50_000, x -> x).send(2, 500_000, x -> x).send(2, 50_000, x -> x);
    Rig rig = run.get();
    assertThat(rig.story()).isEmpty();
    assertThat(run.get().scores).hasSize(12).isEqualTo(rig.scores);
  }

  @Test
  void roundingIsNoDriftButARealStepIs() {
    Rig rig = new Rig().send(300, 10, x -> 2).send(30, 10, x -> 2.0000000000000004);
    assertThat(rig.story()).isEmpty();
    assertThat(rig.send(1, 10, x -> 3).story()).containsExactly("firing@330");
  }

  @Test
  void aStepBelowTheSmallestChangeIsNoDrift() {
    Rig rig =
        new Rig(Rig.rule(Sensitivity.MEDIUM, 5, 0)).send(300, 10, x -> 2).send(300, 10, x -> 3);
    assertThat(rig.story()).isEmpty();
    assertThat(rig.send(1, 10, x -> 9).story()).containsExactly("firing@600");
    assertThat(rig.alerts.get(0).evidence().threshold()).isEqualTo(5);
  }

  @Test
  void samplesThatFollowEachOtherRaiseAsFewAlarmsAsIndependentOnes() {
    long alarms = 0;
    for (int seed = 0; seed < 20; seed++) {
      double[] last = {0};
      Rig rig = new Rig(Rig.DEFAULTS, WindowSpec.RECORD, seed);
      alarms += rig.send(208, x -> last[0] = 0.9 * last[0] + x).fired();
    }
    assertThat(alarms / (20 * 200.0)).isLessThanOrEqualTo(0.001);
  }

  @Test
  void mostlyOneValueIsNoDrift() {
    assertThat(new Rig().send(200, x -> x < 0.524 ? -1 : 10 * x).story()).isEmpty();
  }

  @Test
  void oneMoreRareEventThanEverIsNoDriftButManyAre() {
    Rig rig = new Rig().send(1000, x -> x > 2.05 ? 1 : 0);
    assertThat(rig.fired()).isLessThanOrEqualTo(1);
    assertThat(rig.send(1, x -> x > 0.8 ? 1 : 0).story()).endsWith("firing@1000");
  }

  @Test
  void anEmptyWindowInTheWarmUpIsSkipped() {
    Rig rig = new Rig(Rig.DEFAULTS, ONE_MINUTE, 1).steady(3).pause(1).steady(6);
    assertThat(rig.scores).hasSize(9);
    assertThat(rig.scores.get(8).threshold()).isBetween(0.1, 3.0);
  }

  @ParameterizedTest
  @CsvSource({"8, 0", "8, 3", "8, 7", "3, 1", "4, 1", "24, 5"})
  void anAbsurdValueInTheWarmUpHidesNoShift(int warmUp, int place) {
    Rig rig = new Rig(Rig.rule(Rig.W2, warmUp, 0, 24)).steady(place);
    double[] spoiled = rig.noise(200, x -> x);
    spoiled[0] = 1e15;
    rig.record(spoiled).steady(warmUp - place - 1).send(3, x -> x + 3);
    assertThat(rig.fired()).isOne();
    assertThat(rig.alerts.get(0).evidence().explanation().changed())
        .containsExactly(Explanation.Aspect.LEVEL);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 9, 20})
  void aBatchOfAbsurdValuesHidesNoShift(int place) {
    Rig rig = new Rig().steady(place).send(1, x -> 1e99 * x).steady(3).send(1, x -> x + 4);
    assertThat(rig.story()).hasSize(3).endsWith("firing@" + (place + 4));
    assertThat(rig.scores.subList(place + 1, place + 5))
        .allMatch(score -> Double.isFinite(score.distance()) && score.threshold() < 3);
  }

  @Test
  void oneSampleAloneRaisesNothing() {
    Rig rig = new Rig().steady(30).record(1000).steady(5);
    assertThat(rig.outcomes.get(30)).isEqualTo(DriftDetector.Outcome.TOO_SMALL);
    assertThat(rig.story()).isEmpty();
  }

  @Test
  void aSlowSensorIsJudgedOnPooledWindows() {
    Rig rig = new Rig(Rig.DEFAULTS, ONE_MINUTE, 1);
    IntStream.range(0, 160).forEach(i -> rig.send(1, 1, x -> i < 150 ? x : x + 10).pause(9));
    assertThat(rig.story()).containsExactly("firing@1541");
    assertThat(rig.alerts.get(0).evidence().window().samples()).isEqualTo(5);
  }

  @Test
  void aStreamThatReturnsAfterADayKeepsItsBaseline() {
    Rig rig =
        new Rig(Rig.DEFAULTS, ONE_MINUTE, 1).steady(30).pause(1440).steady(1).send(1, x -> x + 3);
    assertThat(rig.story()).containsExactly("firing@1472");
  }

  @Test
  void veryManyIdenticalWindowsTakeNoMoreState() {
    Rig rig = new Rig();
    IntStream.range(0, 20_000).forEach(i -> rig.record(1, 2, 3, 4, 5));
    int bytes = rig.restore();
    IntStream.range(0, 40_000).forEach(i -> rig.record(1, 2, 3, 4, 5));
    assertThat(rig.restore()).isCloseTo(bytes, within(4_000));
    assertThat(rig.story()).isEmpty();
  }

  @Test
  void noMixOfSizesAndScalesGivesAFigureThatIsNotFinite() {
    double[] scales = {0, Double.MIN_VALUE, 1e-300, 1e-160, 1e-9, 1, 1, 1, 1e15, 1e99};
    List<Metric> metrics = List.of(Rig.W2, Metric.wasserstein(1), Metric.wasserstein(1.5));
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      DriftRule rule = Rig.rule(metrics.get(seed % 3), 2 + seed % 5, 0, 2 + seed % 7);
      Rig rig =
          new Rig(
              rule,
              seed % 2 == 0 ? WindowSpec.RECORD : new WindowSpec(WindowSpec.Unit.COUNT, 6, 2),
              seed);
      IntStream.range(0, 70)
          .forEach(i -> rig.references.add("fault", QuantileFunction.of(i, i * scales[i % 9])));
      for (int stretch = 0; stretch < 20; stretch++) {
        double scale = scales[random.nextInt(scales.length)];
        double level = scales[random.nextInt(scales.length)];
        rig.send(1 + random.nextInt(6), 1 + random.nextInt(12), x -> level + scale * x);
      }
      assertThat(rig.scores).isNotEmpty();
      assertThat(rig.scores.toString() + rig.alerts).doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void fewerSamplesThanUsualAreNoDrift() {
    assertThat(new Rig().steady(60).send(100, 20, x -> x).story()).isEmpty();
  }
}
