package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams that follow the clock. */
class SeasonsTest {
  private static double sun(double day) {
    return Math.max(0, Math.sin(2 * Math.PI * (day - 0.25)));
  }

  private static double rushHour(double day, double peak) {
    return Math.exp(-Math.pow(30 * (day % 1 - peak), 2));
  }

  @Test
  void aSolarPlantThatGivesNothingIsFoundByTheMorning() {
    Rig rig = Rig.forReadings(1, 1);
    rig.readings(1, 6, (day, noise) -> day >= 5 ? 0 : 3000 * sun(day) * (1 + 0.05 * noise));
    assertThat(rig.firedFrom(3)).isNotEmpty();
    assertThat(rig.firedFrom(3).get(0))
        .matches(alert -> alert.time() > 5.25 * Rig.DAY && alert.time() < 5.45 * Rig.DAY)
        .matches(
            alert -> alert.summary().endsWith("over the last day, compared with earlier days"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void aRushHourIsLearnedAndOneAtNightIsNot(int minutesApart) {
    Rig rig = Rig.forReadings(minutesApart, 1);
    rig.readings(minutesApart, 10, (day, noise) -> 65 + noise - 30 * rushHour(day, 0.35));
    assertThat(rig.firedFrom(3))
        .hasSizeLessThanOrEqualTo(2)
        .allMatch(alert -> alert.rating().severity() == Alert.Severity.INFO);
    rig.readings(minutesApart, 10.2, (day, noise) -> 65 + noise - 30 * rushHour(day, 0.1));
    assertThat(rig.firedFrom(10)).isNotEmpty();
  }

  @Test
  void summerTimeMovesARoutineByAnHourAndTroublesOnlyTheShortDay() {
    Rig rig = Rig.forReadings(1, 1);
    rig.readings(
        1,
        14,
        (day, noise) ->
            noise + (Math.abs((day + (day < 10 ? 0 : 1 / 24.0)) % 1 - 0.5) < 0.2 ? 50 : 0));
    assertThat(rig.firedFrom(7))
        .hasSizeLessThanOrEqualTo(1)
        .allMatch(alert -> alert.summary().contains("over the last day"));
  }

  @Test
  void weekendsAtAStandstillAreLearned() {
    Rig rig = Rig.forReadings(1, 1).readings(1, 42, (day, noise) -> day % 7 >= 5 ? 0 : 50 + noise);
    assertThat(rig.firedFrom(5)).isNotEmpty();
    assertThat(rig.firedFrom(15)).isEmpty();
  }

  @Test
  void aCreepIsFoundEvenIfEachDayLooksLikeTheOneBefore() {
    Rig rig =
        Rig.forReadings(1, 1).readings(1, 80, (day, noise) -> noise + Math.max(0, day - 40) / 10);
    assertThat(rig.firedFrom(0)).isNotEmpty().allMatch(alert -> alert.time() > 40 * Rig.DAY);
  }

  @Test
  void aDailyCyclePagesNobodyWhileItIsLearned() {
    Rig rig = new Rig();
    IntStream.range(0, 4 * 1440)
        .forEach(minute -> rig.send(1, 60, x -> x + 10 * Math.sin(2 * Math.PI * minute / 1440)));
    assertThat(rig.alerts)
        .isNotEmpty()
        .allMatch(alert -> alert.rating().severity() == Alert.Severity.INFO);
    assertThat(rig.firedFrom(2)).isEmpty();
  }

  /** Either half of the day holds the same values as before, in the opposite order. */
  @Test
  void aLongWindowWhoseHoursAreInAnotherOrderIsDrift() {
    Rig rig = Rig.forReadings(60, 1);
    rig.readings(
        60, 41, (day, noise) -> noise + 40 * (day < 40 ? day % 0.5 : 11 / 24.0 - day % 0.5));
    assertThat(rig.firedFrom(10))
        .singleElement()
        .matches(alert -> alert.time() == 40.5 * Rig.DAY)
        .matches(alert -> alert.summary().startsWith("daily pattern changed: at 1970-02-10"));
  }

  @Test
  void aWindowFromAYearAheadDoesNotWipeOutTheEarlierDays() {
    DoubleBinaryOperator daily = (day, noise) -> noise + 10 * Math.sin(2 * Math.PI * day);
    Rig rig = Rig.forReadings(5, 1).readings(5, 12, daily);
    long hour = 60 * Rig.MINUTE;
    long wrong = 377 * Rig.DAY;
    Window stray =
        new Window(
            new Series("pump", "hall", WindowSpec.ofMillis(hour)),
            wrong / hour + 1,
            new Span(wrong, wrong + hour, 12),
            QuantileFunction.of(rig.noise(12, x -> x)));
    new DriftDetector(Rig.DEFAULTS, rig.references, alert -> {}, null).observe(rig.state, stray);
    rig.readings(5, 13, daily).readings(5, 13.4, (day, noise) -> noise - 9);
    assertThat(rig.firedFrom(12))
        .isNotEmpty()
        .allMatch(alert -> alert.time() > 13 * Rig.DAY)
        .anyMatch(alert -> alert.summary().contains("earlier days"));
  }
}
