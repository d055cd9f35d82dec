package io.wasserwatch.job.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WindowOperatorTest {
  private static final long MINUTE = 60_000;
  private static final Series PUMP = new Series("pump", "", WindowSpec.ofMillis(MINUTE));
  private static final Settings SETTINGS =
      Flags.parse(JobOptions.SECTIONS, "--lateness", "0s", "--radius", "1");

  private static Harness<Bundle, Alert> harness() throws Exception {
    return new Harness<>(
        () -> new WindowOperator(SETTINGS, false, Scoring.ON, History.read(Settings.DEFAULTS)),
        bundle -> bundle.series().key(),
        Serializers.ALERT);
  }

  private static Bundle batch(long time, long fleetTime, double... samples) {
    Provenance provenance =
        new Provenance("readings", 2, new long[] {17}, new long[] {fleetTime}, Map.of());
    return new Bundle(PUMP, new long[] {time}, new long[] {samples.length}, samples, provenance);
  }

  /** Two batches a minute, which jump at minute 15. */
  private static Bundle half(int number) {
    Random random = new Random(31L * number * number);
    long time = number * MINUTE / 2;
    return batch(
        time,
        time,
        DoubleStream.generate(() -> random.nextGaussian() + (number >= 30 ? 6 : 0))
            .limit(50)
            .toArray());
  }

  private static List<Alert> run(Harness<Bundle, Alert> operator, boolean restarting)
      throws Exception {
    List<Alert> alerts = new ArrayList<>();
    for (int number = 0; number < 40; number++) {
      alerts.addAll(operator.take(List.of(half(number))).until(number * MINUTE / 2));
      if (restarting) {
        operator.restart();
      }
    }
    return alerts;
  }

  @Test
  void aRestoreAfterEveryRecordChangesNoAlert() throws Exception {
    try (Harness<Bundle, Alert> calm = harness();
        Harness<Bundle, Alert> shaken = harness()) {
      List<Alert> alerts = run(calm, false);
      assertThat(alerts)
          .extracting(Alert::status, Alert::time)
          .containsExactly(tuple(Alert.Status.FIRING, 16 * MINUTE));
      assertThat(run(shaken, true)).isEqualTo(alerts);
    }
  }

  @Test
  void aWindowClosesWhenTheWatermarkReachesItsEndInEitherOrderOfArrival() throws Exception {
    for (List<Bundle> order :
        List.of(List.of(batch(1, 0, 1), batch(2, 0, 3)), List.of(batch(2, 0, 3), batch(1, 0, 1)))) {
      try (Harness<Bundle, Alert> operator = harness()) {
        operator.take(order).take(List.of(batch(MINUTE, MINUTE, 9))).until(MINUTE - 1);
        assertThat(operator.drain(SideOutputs.TO_MATCH)).isEmpty();
        operator.until(MINUTE);
        assertThat(operator.drain(SideOutputs.TO_MATCH))
            .extracting(Window::span, window -> window.function().mean())
            .containsExactly(tuple(new Span(0, MINUTE, 2), 2.0));
      }
    }
  }

  @Test
  void aRecordOutOfOrderForAClosedWindowIsADeadLetterThatSaysWhereItIs() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      operator
          .take(List.of(batch(0, 0, 1), batch(MINUTE, MINUTE, 1), batch(MINUTE + 1, MINUTE, 1)))
          .until(MINUTE);
      operator.take(List.of(batch(MINUTE - 1, MINUTE, 4.5)));
      DeadLetter letter = operator.drain(SideOutputs.REFUSED).get(0);
      assertThat(letter.cause()).isEqualTo(DeadLetter.Cause.LATE);
      assertThat(letter.source()).isEqualTo("topic readings, partition 2, offset 17");
      assertThat(new String(letter.original(), UTF_8)).contains("pump", "4.5");
    }
  }

  @Test
  void aStreamThatLagsAnHourLosesNoRecordAndStillGetsItsDriftAlert() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      List<Alert> alerts = new ArrayList<>();
      for (int number = 0; number < 40; number++) {
        Bundle own = half(number);
        long fleetTime = own.times()[0] + 60 * MINUTE;
        alerts.addAll(
            operator
                .take(List.of(batch(own.times()[0], fleetTime, own.numbers())))
                .until(fleetTime));
      }
      assertThat(alerts).extracting(Alert::time).containsExactly(16 * MINUTE);
      assertThat(operator.drain(SideOutputs.REFUSED)).isEmpty();
      assertThat(operator.drain(SideOutputs.TO_MATCH)).isEmpty();
    }
  }

  @Test
  void strayTimesOpenOnlySoManyWindows() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      for (int i = 0; i < WindowState.OPEN_AHEAD + 10; i++) {
        operator.take(List.of(batch(i, i, 1), batch((1_000 + i) * MINUTE, i, 1)));
      }
      assertThat(operator.drain(SideOutputs.REFUSED))
          .extracting(DeadLetter::cause)
          .hasSize(10)
          .containsOnly(DeadLetter.Cause.LIMIT);
    }
  }

  @Test
  void aStreamThatIsGoneHasItsAlertExpiredAndLeavesNothing() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      Alert firing = run(operator, false).get(0);
      assertThat(operator.until(Duration.ofDays(90).toMillis())).isEmpty();
      assertThat(operator.until(Duration.ofDays(91).toMillis()))
          .extracting(Alert::id, Alert::status)
          .containsExactly(tuple(firing.id(), Alert.Status.EXPIRED));
      assertThat(operator.held()).isZero();
    }
  }

  @Test
  void aBacklogInOrderIsJudgedAsASecondPartAndAsNewWindows() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      double[] five = {1, 2, 3, 4, 5};
      operator.take(List.of(batch(0, 0, five))).until(2 * MINUTE);
      operator.at(MINUTE).until(3 * MINUTE);
      operator.take(
          List.of(
              batch(1, 3 * MINUTE, 6, 7),
              batch(MINUTE, 3 * MINUTE, five),
              batch(2 * MINUTE, 3 * MINUTE, five),
              batch(3 * MINUTE, 3 * MINUTE, 1),
              batch(3 * MINUTE + 1, 3 * MINUTE, 1)));
      assertThat(operator.drain(SideOutputs.REFUSED)).isEmpty();
      // The second part is too small to be judged alone.
      assertThat(operator.drain(SideOutputs.SCORES))
          .extracting(Score::window)
          .containsExactly(
              new Span(0, MINUTE, 5),
              new Span(0, 2 * MINUTE, 7),
              new Span(2 * MINUTE, 3 * MINUTE, 5));
    }
  }

  @Test
  void aStreamThatReturnsChangedAfterEightDaysIsJudgedByItsOldBaseline() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      operator.take(IntStream.range(0, 30).mapToObj(WindowOperatorTest::half).toList());
      long back = Duration.ofDays(8).toMillis();
      assertThat(operator.until(back)).isEmpty();
      assertThat(operator.take(List.of(batch(back, back, half(30).numbers()))).until(back + MINUTE))
          .extracting(Alert::status)
          .containsExactly(Alert.Status.FIRING);
    }
  }
}
