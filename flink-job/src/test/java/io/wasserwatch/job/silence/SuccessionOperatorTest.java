package io.wasserwatch.job.silence;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.silence.SilenceDetector;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.SilenceState;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SuccessionOperatorTest {
  private static final long MINUTE = 60_000;
  private static final long DAY = 1_440 * MINUTE;

  private static Series series(String name) {
    return new Series(name, "", WindowSpec.AUTO);
  }

  private static SilenceReport begun(String name, long time) {
    return new SilenceReport(series(name), time, null);
  }

  /** The reports of a stream that sends each minute, and stops for good. */
  private static List<SilenceReport> stopping(String name, long last) {
    SilenceDetector detector =
        new SilenceDetector(
            new SilenceState(series(name)),
            new Rules(Settings.DEFAULTS).of(name, "").silence(),
            alert -> {});
    detector.observeSorted(
        new Heartbeat(
            series(name),
            LongStream.rangeClosed(0, last / MINUTE).map(i -> i * MINUTE).toArray(),
            0,
            PartitionClock.UNKNOWN,
            Long.MAX_VALUE));
    detector.advance(Long.MAX_VALUE, 0);
    return detector.end().silence();
  }

  private static List<String> run(Stream<SilenceReport> reports) throws Exception {
    try (Harness<SilenceReport, Alert> step =
        new Harness<>(
            () -> new SuccessionOperator(Settings.DEFAULTS, false),
            SilenceReport::family,
            Serializers.ALERT)) {
      for (SilenceReport report : reports.toList()) {
        step.takeAt(
            report, 1 + (report.alert() == null ? report.firstSeen() : report.alert().time()));
      }
      step.restart();
      return step.until(30 * DAY).stream()
          .map(
              alert ->
                  alert.stream()
                      + " "
                      + alert.status().label()
                      + " "
                      + alert.rating().severity().label())
          .toList();
    }
  }

  @Test
  void aPodIsReplacedByOneThatBeginsBeforeItsAlertOrSoonAfter() throws Exception {
    for (long begins : new long[] {5 * DAY - MINUTE, 5 * DAY + 8 * MINUTE}) {
      assertThat(
              run(
                  Stream.concat(
                      stopping("shop-7d9f8b6c5-x2k4p/memory", 5 * DAY).stream(),
                      Stream.of(begun("shop-5c6b77d48f-qwrtz/memory", begins)))))
          .containsExactly(
              "shop-7d9f8b6c5-x2k4p/memory firing info",
              "shop-7d9f8b6c5-x2k4p/memory expired info");
    }
  }

  @Test
  void oneNewStreamHidesNoOutageOfSeveralAndThoseOfAnotherTimeOrNameHideNone() throws Exception {
    Stream<SilenceReport> begun =
        Stream.of(
            begun("pump9/flow", 5 * DAY),
            begun("pump8/flow", 4 * DAY),
            begun("fan7/flow", 5 * DAY));
    assertThat(
            run(
                Stream.concat(
                    begun,
                    Stream.of(1, 2, 3)
                        .flatMap(i -> stopping("pump" + i + "/flow", 5 * DAY).stream()))))
        .containsExactly(
            "pump1/flow firing info",
            "pump1/flow expired info",
            "pump2/flow firing warning",
            "pump3/flow firing warning");
  }
}
