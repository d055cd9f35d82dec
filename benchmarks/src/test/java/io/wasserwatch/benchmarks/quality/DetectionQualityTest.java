package io.wasserwatch.benchmarks.quality;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.detect.episode.Alert;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the default rule to its documented quality on the generated streams. */
class DetectionQualityTest {
  private static final WasserwatchDetector DEFAULTS = new WasserwatchDetector(Sensitivity.MEDIUM);

  @Test
  void steadyStreamsRaiseAtMostOneAlarmInAThousandWindows() {
    double[] rates =
        Stream.of(Steady.values())
            .mapToDouble(steady -> steady.falseAlarmRate(DEFAULTS, 20, 1))
            .toArray();
    assertThat(Arrays.stream(rates).average().orElseThrow()).isLessThan(0.001);
    assertThat(Arrays.stream(rates).max().orElseThrow()).isLessThan(0.003);
  }

  @ParameterizedTest
  @EnumSource
  void plantedFaultsAreFoundInTime(PlantedFault fault) {
    assertThat(fault.delays(DEFAULTS, 100, 1)).hasSizeGreaterThanOrEqualTo(85);
  }

  @ParameterizedTest
  @EnumSource
  void ordinarySignalsGetThePlainRightResult(Situation situation) {
    assertThat(situation.run(DEFAULTS, 1))
        .filteredOn(situation::isRight)
        .hasSizeGreaterThanOrEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource({"NORMAL, 3", "LOG_NORMAL, 100", "WANDERING, 25", "RARE, 3", "COARSE, 20"})
  void slowStreamsThatNeverChangeAreQuiet(SlowStream stream, int most) {
    assertThat(stream.alertsIn600Days(DEFAULTS, 1)).isLessThanOrEqualTo(most);
  }

  @Test
  void streamsWithTwoPeaksAreQuiet() {
    assertThat(QuietStream.alertsPerDay(List.of(QuietStream.TWO_PEAKS), DEFAULTS, 1)).isZero();
  }

  @Test
  void twoFailedReadsInAWindowAreNoNewsWhereOneIsUsual() {
    Random random = new Random(1);
    DoubleUnaryOperator signal =
        day -> random.nextInt(200) == 0 ? 85 : random.nextGaussian(12, 0.3);
    assertThat(
            Stream.generate(() -> DEFAULTS.alerts(Situation.stream(signal, 1, 7)))
                .limit(10)
                .flatMap(alerts -> Situation.fired(alerts, 2, 7)))
        .hasSizeLessThan(4);
  }

  @Test
  void aRestlessFaultNeverRaisesAnAlertBelowItsThreshold() {
    assertThat(
            LongStream.rangeClosed(1, 6)
                .boxed()
                .flatMap(seed -> Situation.CROSSTALK.run(DEFAULTS, seed).stream())
                .flatMap(alerts -> Situation.fired(alerts, 0, 21)))
        .isNotEmpty()
        .allMatch(alert -> alert.evidence().distance() > alert.evidence().threshold());
  }

  @Test
  void aSmoothDailyCyclePagesNobodyOnItsFirstDays() {
    assertThat(
            LongStream.rangeClosed(1, 6)
                .boxed()
                .flatMap(seed -> Situation.CROSSTALK.run(DEFAULTS, seed).stream())
                .flatMap(alerts -> Situation.fired(alerts, 0, 2)))
        .isNotEmpty()
        .allMatch(alert -> alert.rating().severity() == Alert.Severity.INFO);
  }

  @Test
  void aChangeThatOnlyTheDayShowsIsNotAcceptedWithinADay() {
    Random random = new Random(1);
    DoubleUnaryOperator job = day -> random.nextGaussian(day < 10 && day % 1 < 0.1 ? 80 : 10, 1);
    List<Alert> alerts =
        DEFAULTS.alerts(Situation.stream(job, 1, 13)).stream()
            .filter(alert -> Situation.dayOf(alert) > 10)
            .toList();
    assertThat(alerts.get(0).summary()).contains("over the last day");
    assertThat(alerts)
        .filteredOn(alert -> alert.status() == Alert.Status.REBASELINED)
        .isNotEmpty()
        .allMatch(alert -> Situation.dayOf(alert) > 11);
  }

  @Test
  void aDailyCycleIsLearnedOnItsFirstDay() {
    List<IntSummaryStatistics> days = DailyCycle.alertsByDay(DEFAULTS, 1, 8, 1);
    assertThat(days.get(0).getAverage()).isLessThanOrEqualTo(1.5);
    assertThat(days.get(2).getSum() + days.get(3).getSum()).isZero();
  }
}
