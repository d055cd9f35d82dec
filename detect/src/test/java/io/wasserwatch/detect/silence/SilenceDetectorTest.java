package io.wasserwatch.detect.silence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SilenceDetectorTest {
  private static final long SECOND = 1_000;
  private static final long MINUTE = 60_000;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;

  /** The epoch is a Thursday. */
  private static final long MONDAY = 4 * DAY;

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
        new Heartbeat(SERIES, times.toArray(), 0, PartitionClock.UNKNOWN, Long.MAX_VALUE),
        Long.MIN_VALUE);
    detector.advance(Long.MAX_VALUE, 0);
    return alerts;
  }

  @Test
  void aPunctualStreamAsksForNoTimerBeforeItCouldBeSilent() {
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, unheard -> {});
    long last = 30 * MINUTE;
    for (long now = 0; now <= last; now += MINUTE) {
      detector.observe(
          new Heartbeat(SERIES, new long[] {now}, 0, now, Long.MAX_VALUE), now - SECOND);
      detector.advance(now - SECOND, now);
    }
    assertThat(detector.nextCheck(last - SECOND, last)).isEqualTo(last + 5 * MINUTE);
  }

  /** Woken only when it asks to be, and stored in between. */
  private static List<Alert> live(LongStream records, long clockError, long until) {
    List<Alert> alerts = new ArrayList<>();
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alerts::add);
    long reached = Long.MIN_VALUE;
    for (long now : LongStream.concat(records, LongStream.of(until)).toArray()) {
      long watermark = now - TOLERANCE.lateness();
      for (long due = detector.nextCheck(reached, reached);
          due <= watermark;
          due = detector.nextCheck(reached, reached)) {
        reached = Math.max(reached, due);
        detector.advance(reached, reached);
      }
      reached = watermark;
      if (now < until) {
        detector.observe(
            new Heartbeat(SERIES, new long[] {now + clockError}, clockError, now, Long.MAX_VALUE),
            watermark);
      }
      detector = new SilenceDetector(Reread.of(detector.state()), RULE, alerts::add);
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
        .isEqualTo(
            "no data for 5m, since 1970-01-01 01:00; it usually reports every 1m; this may be its first night");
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
    assertThat(live(every(20 * SECOND, 0, HOUR), error, HOUR + 4 * MINUTE)).hasSize(1);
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

  /** From 9 to 17 on weekdays, for four weeks from a day of the first week on. */
  private static LongStream officeHours(int firstDay) {
    return LongStream.range(firstDay, 28)
        .filter(day -> day % 7 < 5)
        .flatMap(
            day ->
                every(5 * MINUTE, MONDAY + day * DAY + 9 * HOUR, MONDAY + day * DAY + 17 * HOUR));
  }

  private static List<Long> pages(List<Alert> alerts) {
    return alerts.stream()
        .filter(
            alert ->
                alert.status() == Alert.Status.FIRING
                    && alert.rating().severity() != Alert.Severity.INFO)
        .map(Alert::time)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void nightsAndWeekendsPageNobodyAndAreNormalTheThirdTime(int firstDay) {
    List<Alert> alerts = inFile(RULE, officeHours(firstDay));
    assertThat(pages(alerts)).isEmpty();
    assertThat(alerts)
        .hasSizeLessThanOrEqualTo(8)
        .allMatch(alert -> alert.time() < MONDAY + 15 * DAY);
  }

  @Test
  void aStreamThatKeepsHoursPagesAtOnceIfItStopsWithinThem() {
    long noon = MONDAY + 22 * DAY + 12 * HOUR;
    assertThat(
            pages(
                inFile(
                    RULE, officeHours(0).filter(time -> time <= noon || time > noon + 2 * HOUR))))
        .containsExactly(noon + 25 * MINUTE);
  }

  @Test
  void withoutRoutinesEveryNightPages() {
    assertThat(
            pages(
                inFile(
                    new SilenceRule(SilenceRule.LEARNED, 8, 0, false, TOLERANCE), officeHours(0))))
        .hasSize(19);
  }

  @Test
  void aSilenceThatOutlastsAFirstNightBecomesAWarning() {
    List<Alert> alerts = live(every(MINUTE, MONDAY, MONDAY + HOUR + 1), 0, MONDAY + 3 * DAY);
    assertThat(alerts)
        .extracting(Alert::status, alert -> alert.rating().severity(), Alert::time)
        .containsExactly(
            tuple(Alert.Status.FIRING, Alert.Severity.INFO, MONDAY + HOUR + 5 * MINUTE),
            tuple(Alert.Status.EXPIRED, Alert.Severity.INFO, MONDAY + 26 * HOUR),
            tuple(Alert.Status.FIRING, Alert.Severity.WARNING, MONDAY + 26 * HOUR));
  }

  @Test
  void aStreamThatReportsOnChangeNeverPages() {
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alert -> {});
    detector.observeSorted(
        new Heartbeat(SERIES, every(HOUR, 0, 20 * DAY).toArray(), 0, PartitionClock.UNKNOWN, 0));
    detector.advance(Long.MAX_VALUE, 0);
    assertThat(detector.end().silence())
        .extracting(report -> report.alert().rating().severity())
        .containsExactly(Alert.Severity.INFO);
  }

  /**
   * Slow streams move the fleet's time once an hour, and a clock that is a year behind by a year.
   */
  @ParameterizedTest
  @ValueSource(longs = {0, -365 * DAY})
  void aFastStreamIsNotSilentWhenTheFleetsTimeLeaps(long fleetError) {
    List<Alert> alerts = new ArrayList<>();
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alerts::add);
    for (long now = 0; now < 3 * HOUR; now += SECOND) {
      long fleet = now - now % HOUR + (now < 2 * HOUR ? fleetError : 0);
      detector.advance(fleet - TOLERANCE.lateness(), now);
      long skew = now - fleet > TOLERANCE.lead() ? now - fleet : 0;
      detector.observe(
          new Heartbeat(SERIES, new long[] {now}, skew, fleet, Long.MAX_VALUE),
          fleet - TOLERANCE.lateness());
    }
    assertThat(alerts).isEmpty();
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
    assertThat(endsOf(new long[][] {{0, 10}, {0, 99}}).endFor(0)).isEqualTo(99);
    assertThat(endsOf(new long[][] {{0, 10}, {0, 3}, {0, 11}, {0, 9999}}).endFor(0)).isEqualTo(11);
  }

  @Test
  void streamsOfAnotherYearDoNotShowThatTheInputWentOnButSuccessorsDo() {
    InputEnds wrongClock = endsOf(new long[][] {{0, 10}, {900, 910}, {1, 8}, {901, 911}});
    assertThat(wrongClock.endFor(1)).isEqualTo(10);
    assertThat(wrongClock.endFor(900)).isEqualTo(911);
    assertThat(endsOf(new long[][] {{0, 10}, {12, 30}, {50, 70}}).endFor(0)).isEqualTo(70);
  }

  @Test
  void aClockThatJumpsAheadBeginsAStretchAndAnOrdinarySilenceDoesNot() {
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alert -> {});
    long[] times =
        Stream.of(
                every(MINUTE, 0, DAY),
                every(MINUTE, DAY + HOUR, 2 * DAY),
                every(MINUTE, 900 * DAY, 901 * DAY))
            .flatMapToLong(part -> part)
            .toArray();
    detector.observeSorted(new Heartbeat(SERIES, times, 0, PartitionClock.UNKNOWN, Long.MAX_VALUE));
    detector.advance(Long.MAX_VALUE, 0);

    assertThat(detector.end().stretches())
        .containsExactly(0, 2 * DAY - MINUTE, 900 * DAY, 901 * DAY - 2 * MINUTE);
  }

  private static InputEnds endsOf(long[][] streams) {
    return new InputEnds(List.of(streams));
  }

  @Test
  void aMeanGapIsToldInWholeUnitsIfThoseAreNearEnough() {
    assertThat(
            DoubleStream.of(59_999, 86_399_000, 90_000, 1_500, 0.2).mapToObj(TimePhrases::roughly))
        .containsExactly("1m", "1d", "1m 30s", "1s 500ms", "1ms");
  }

  @Test
  void strayTimesDoNotPileUp() {
    SilenceDetector detector = new SilenceDetector(new SilenceState(SERIES), RULE, alert -> {});
    for (long now = 0; now < HOUR; now += SECOND) {
      long[] times = {now + 1000 * HOUR, now, now};
      detector.observe(new Heartbeat(SERIES, times, 0, now, Long.MAX_VALUE), now - SECOND);
      detector.advance(now - SECOND, now);
    }
    assertThat(ByteArrays.write(detector.state(), Layout::write).length).isLessThan(1000);
  }
}
