package io.wasserwatch.job.silence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SilenceOperatorTest {
  private static final long MINUTE = 60_000;
  private static final long WEEK = Duration.ofDays(90).toMillis();
  private static final Series SERIES = new Series("a", "", WindowSpec.ofMillis(MINUTE));

  private Settings settings = Flags.parse(JobOptions.SECTIONS, "--accept-after", "never");
  private Harness<Heartbeat, SilenceReport> step;

  private static List<Heartbeat> minutes(int from, int until) {
    return LongStream.range(from, until)
        .mapToObj(
            minute ->
                new Heartbeat(
                    SERIES, new long[] {minute * MINUTE}, 0, minute * MINUTE, Long.MAX_VALUE))
        .toList();
  }

  private static List<Alert> alerts(List<SilenceReport> reports) {
    return reports.stream().map(SilenceReport::alert).toList();
  }

  @BeforeEach
  void learnThePace() throws Exception {
    step =
        new Harness<>(
            () -> new SilenceOperator(settings, false),
            heartbeat -> heartbeat.series().key(),
            Serializers.SILENCE_REPORT);
    assertThat(alerts(step.take(minutes(0, 31)).until(30 * MINUTE))).isEmpty();
  }

  @AfterEach
  void close() throws Exception {
    step.close();
  }

  @Test
  void recordsThatPiledUpWhileTheJobWasDownAreNoSilence() throws Exception {
    step.restart();
    assertThat(alerts(step.take(minutes(31, 600)).until(600 * MINUTE))).isEmpty();
  }

  @Test
  void aStreamThatNeverReturnsExpiresAndLeavesNothing() throws Exception {
    assertThat(alerts(step.until(35 * MINUTE))).isEmpty();
    assertThat(alerts(step.until(35 * MINUTE + 1)))
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING);
    step.restart();
    assertThat(alerts(step.until(14 * WEEK)))
        .extracting(Alert::status, Alert::time)
        .containsExactly(tuple(Alert.Status.EXPIRED, 30 * MINUTE + Duration.ofDays(90).toMillis()));
    assertThat(step.held()).isZero();
  }

  @Test
  void aRestoreWithSilenceOffRaisesNothingAndDropsTheState() throws Exception {
    settings = Flags.parse(JobOptions.SECTIONS, "--detect", "drift");
    step.restart();
    assertThat(alerts(step.until(60 * MINUTE))).isEmpty();
    assertThat(step.held()).isZero();
  }

  @Test
  void aRestoreWithSilenceOffEndsAnOpenAlertAtOnce() throws Exception {
    Alert firing = alerts(step.until(40 * MINUTE)).get(0);
    settings = Flags.parse(JobOptions.SECTIONS, "--detect", "drift");
    step.restart();
    assertThat(alerts(step.until(41 * MINUTE)))
        .extracting(Alert::id, Alert::status)
        .containsExactly(tuple(firing.id(), Alert.Status.EXPIRED));
    assertThat(step.held()).isZero();
  }

  @Test
  void aShorterForgetAfterReachesAStreamThatIsSilentAlready() throws Exception {
    alerts(step.until(40 * MINUTE));
    settings = Flags.parse(JobOptions.SECTIONS, "--detect", "silent", "--forget-after", "1h");
    step.restart();
    assertThat(alerts(step.until(90 * MINUTE)))
        .extracting(Alert::status, Alert::time)
        .containsExactly(tuple(Alert.Status.EXPIRED, 90 * MINUTE));
    assertThat(step.held()).isZero();
  }

  @Test
  void theEndOfTheInputIsNoSilenceThoughAGapBeforeItIs() throws Exception {
    assertThat(alerts(step.take(minutes(50, 60)).until(Long.MAX_VALUE)))
        .extracting(Alert::status, Alert::time)
        .containsExactly(
            tuple(Alert.Status.FIRING, 35 * MINUTE), tuple(Alert.Status.RECOVERED, 50 * MINUTE));
  }

  @Test
  void theEndOfTheInputResolvesNothing() throws Exception {
    assertThat(alerts(step.until(40 * MINUTE)))
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING);
    assertThat(alerts(step.until(Long.MAX_VALUE))).isEmpty();
  }
}
