package io.wasserwatch.detect.silence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SilenceDetectorTest {
  private static final long SECOND = 1_000;
  private static final long MINUTE = 60_000;
  private static final long HOUR = 60 * MINUTE;
  private static final TimeTolerance TOLERANCE = new TimeTolerance(10 * SECOND, 30 * SECOND);
  private static final SilenceRule RULE =
      new SilenceRule(SilenceRule.LEARNED, 8, 0, true, TOLERANCE);
  private static final Series SERIES = new Series("a", "", WindowSpec.ofMillis(MINUTE));

  private static LongStream every(long step, long from, long until) {
    return LongStream.iterate(from, time -> time < until, time -> time + step);
  }

  private static List<Alert> inFile(SilenceRule rule, LongStream times) {
    List<Alert> alerts = new ArrayList<>();
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), rule, alerts::add);
    detector.observe(
        new Heartbeat(SERIES, times.toArray(), 0, PartitionClock.UNKNOWN), Long.MIN_VALUE);
    detector.advance(Long.MAX_VALUE);
    return alerts;
  }

  /** Woken only when it asks to be, and stored in between. */
  private static List<Alert> live(LongStream records, long clockError, long until) {
    List<Alert> alerts = new ArrayList<>();
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alerts::add);
    for (long now : LongStream.concat(records, LongStream.of(until)).toArray()) {
      long watermark = now - TOLERANCE.lateness();
      while (detector.nextCheck() <= watermark) {
        detector.advance(detector.nextCheck());
      }
      if (now < until) {
        detector.observe(
            new Heartbeat(SERIES, new long[] {now + clockError}, clockError, now), watermark);
      }
      detector =
          new SilenceDetector(
              Reread.of(detector.state(), SilenceSerializer::write, SilenceSerializer::read),
              RULE,
              alerts::add);
    }
    return alerts;
  }

  private static LongStream withGap() {
    return LongStream.concat(every(MINUTE, 0, HOUR + 1), every(MINUTE, 2 * HOUR, 3 * HOUR));
  }

  @Test
  void aGapFiresAfterFiveMissedRecordsAndEndsWithTheNext() {
    List<Alert> alerts = inFile(RULE, withGap());
    assertThat(alerts)
        .extracting(Alert::status, Alert::time, alert -> alert.evidence().distance())
        .containsExactly(
            tuple(Alert.Status.FIRING, HOUR + 5 * MINUTE, 300.0),
            tuple(Alert.Status.RECOVERED, 2 * HOUR, 3600.0));
    assertThat(alerts.get(0).summary())
        .isEqualTo("no data for 5m, since 1970-01-01 01:00; it usually reports every 1m");
  }

  @Test
  void liveRecordsAndShuffledOnesGiveTheAlertsOfTheFile() {
    List<Long> shuffled = new ArrayList<>(withGap().boxed().toList());
    Collections.shuffle(shuffled, new Random(1));
    assertThat(live(withGap(), 0, 3 * HOUR))
        .hasSize(2)
        .isEqualTo(inFile(RULE, withGap()))
        .isEqualTo(inFile(RULE, shuffled.stream().mapToLong(Long::longValue)));
  }

  @ParameterizedTest
  @ValueSource(longs = {-24 * HOUR, -20 * MINUTE, 20 * MINUTE, 24 * HOUR})
  void aWrongClockNeitherMakesNorHidesASilence(long error) {
    assertThat(live(every(20 * SECOND, 0, HOUR), error, HOUR)).isEmpty();
    assertThat(live(every(20 * SECOND, 0, HOUR), error, HOUR + 3 * MINUTE)).hasSize(1);
  }

  @Test
  void streamsThatReportAtRandomAreHardlyEverSilent() {
    Random random = new Random(2);
    long alerts = 0;
    for (int stream = 0; stream < 300; stream++) {
      LongStream times =
          LongStream.iterate(0, time -> time + Math.round(-MINUTE * Math.log(random.nextDouble())));
      alerts += inFile(RULE, times.limit(1000)).size();
    }
    assertThat(alerts / 2).isLessThanOrEqualTo(2);
  }

  @Test
  void nightsBecomeAHabitButALongerStopDoesNot() {
    Supplier<LongStream> days =
        () ->
            LongStream.of(0, 1, 2, 3, 4, 5, 7)
                .flatMap(day -> every(MINUTE, day * 24 * HOUR, (day * 24 + 8) * HOUR));
    assertThat(inFile(RULE, days.get()))
        .filteredOn(alert -> alert.status() == Alert.Status.FIRING)
        .extracting(alert -> alert.time() / (24 * HOUR))
        .containsExactly(0L, 1L, 6L);
    SilenceRule longWarmUp = new SilenceRule(SilenceRule.LEARNED, 8, 72 * HOUR, true, TOLERANCE);
    assertThat(inFile(longWarmUp, days.get())).hasSize(2);
    SilenceRule noHabits = new SilenceRule(SilenceRule.LEARNED, 8, 0, false, TOLERANCE);
    assertThat(inFile(noHabits, days.get())).hasSize(12);
  }

  @Test
  void aFastStreamIsNotSilentWhileTheJobWouldStillWaitForIt() {
    assertThat(
            inFile(
                RULE, LongStream.concat(every(10, 0, MINUTE), every(10, 95 * SECOND, 2 * MINUTE))))
        .isEmpty();
  }

  @Test
  void aFixedLengthNeedsNoWarmUp() {
    assertThat(
            inFile(new SilenceRule(MINUTE, 8, 0, true, TOLERANCE), LongStream.of(0, MINUTE, HOUR)))
        .extracting(Alert::time)
        .containsExactly(2 * MINUTE, HOUR);
  }

  @Test
  void oneFastClockDoesNotSetTheEndOfTheInput() {
    assertThat(StreamEnd.ofInput(new long[] {10, 99})).isEqualTo(99);
    assertThat(StreamEnd.ofInput(new long[] {10, 3, 11, 9999})).isEqualTo(11);
  }

  @Test
  void strayTimesDoNotPileUp() {
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alert -> {});
    for (long now = 0; now < HOUR; now += SECOND) {
      long[] times = {now + 1000 * HOUR, now, now};
      detector.observe(new Heartbeat(SERIES, times, 0, now), now - SECOND);
      detector.advance(now - SECOND);
    }
    assertThat(ByteArrays.write(detector.state(), SilenceSerializer::write).length)
        .isLessThan(1000);
  }
}
