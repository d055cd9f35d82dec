package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Streams that are no plain gauges, with no options, both as a topic and as a file. */
class RecognizedSignalsTest {
  private static final long MINUTE = 60_000;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;
  private static final Series SERIES = new Series("s", "", WindowSpec.AUTO);

  private final Random random = new Random(3);

  private static LongStream every(long step, long from, long until) {
    return LongStream.iterate(from, time -> time < until, time -> time + step);
  }

  private static Bundle reading(long time, double value, boolean isLive) {
    return new Bundle(
        SERIES,
        new long[] {time},
        new long[] {1},
        new double[] {value},
        isLive ? new Provenance("readings", 0, new long[] {0}, new long[] {time}, Map.of()) : null);
  }

  /** What comes of the readings on a topic. A file that holds them backwards must give the same. */
  private static Recording watch(LongStream when, LongToDoubleFunction value, String... flags) {
    Settings settings = Flags.parse(JobOptions.SECTIONS, flags);
    long[] times = when.toArray();
    double[] values = Arrays.stream(times).mapToDouble(value).toArray();
    Recording topic = new Recording(settings);
    topic.storesState = true;
    BundleMerger merger = new BundleMerger(256);
    for (int i = 0; i < times.length; i++) {
      topic.take(reading(times[i], values[i], true), times[i] - 10_000, times[i]);
      merger.add(reading(times[times.length - 1 - i], values[times.length - 1 - i], false));
    }
    topic.advance(Long.MAX_VALUE, 0);
    Recording file = new Recording(settings);
    merger.release(
        Long.MAX_VALUE, bundle -> file.take(bundle, bundle.times()[bundle.size() - 1] - 1, 0));
    file.advance(Long.MAX_VALUE, 0);
    assertThat(topic.scores.stream().map(Score::window).toList())
        .isEqualTo(file.scores.stream().map(Score::window).toList());
    assertThat(topic.alerts)
        .extracting(Alert::id, Alert::summary)
        .isEqualTo(file.alerts.stream().map(alert -> tuple(alert.id(), alert.summary())).toList());
    return topic;
  }

  private static Alert firstPage(Recording run) {
    return run.alerts.stream()
        .filter(alert -> alert.rating().severity() != Alert.Severity.INFO)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aTotalAlertsOnItsRateUnderItsOwnName() {
    double[] total = {5e4};
    Alert first =
        firstPage(
            watch(
                every(MINUTE, 0, 3 * DAY),
                time -> total[0] += (time < 2 * DAY ? 2 : 6) + 0.2 * random.nextGaussian()));
    assertThat(first.stream()).isEqualTo("s");
    assertThat(first.time()).isBetween(2 * DAY, 2 * DAY + HOUR);
    assertThat(first.summary()).startsWith("as a rate per second").contains("rose");
  }

  @Test
  void aGaugeThatJumpsIsToldWhileItsWindowIsOpenAndAsInAFile() {
    Recording live = new Recording(Settings.DEFAULTS);
    live.storesState = true;
    LongToDoubleFunction value = time -> Math.sin((double) time) + (time > DAY ? 50 : 0);
    every(MINUTE, 0, DAY + 5 * MINUTE)
        .forEach(
            time -> live.take(reading(time, value.applyAsDouble(time), true), time - 10_000, time));
    assertThat(live.alerts).extracting(Alert::time).containsExactly(DAY + 3 * MINUTE);
    assertThat(watch(every(MINUTE, 0, DAY + HOUR), value).alerts).isEqualTo(live.alerts);
  }

  @Test
  void theGaugeOptionTakesATotalAsItIs() {
    Recording run = watch(every(MINUTE, 0, DAY), time -> time / 1e3, "--gauge", "s");
    assertThat(run.decisions).allMatch(decision -> decision.signal() == null);
    assertThat(run.scores.get(95).profile().level()).isGreaterThan(85_000);
  }

  @Test
  void aWrongGuessAndItsEndRaiseNoAlert() {
    assertThat(
            watch(every(MINUTE, 0, 14 * HOUR), time -> 20 - 10 * Math.cos(2 * Math.PI * time / DAY))
                .alerts)
        .isEmpty();
  }

  @Test
  void failedReadsAreInNoWindowAndAreNoSignOfLife() {
    Recording run =
        watch(
            every(MINUTE, 0, DAY),
            time ->
                time >= 20 * HOUR || time % (5 * HOUR) == HOUR ? -200 : 20 + random.nextGaussian());
    assertThat(run.scores).allMatch(score -> score.profile().level() > 18);
    assertThat(run.heartbeats.stream().flatMapToLong(beat -> Arrays.stream(beat.times())).max())
        .hasValue(20 * HOUR - MINUTE);
  }

  @Test
  void aValveIsWeightedByItsTime() {
    Recording run =
        watch(
            every(10 * MINUTE, 0, DAY).flatMap(time -> LongStream.of(time, time + MINUTE)),
            time -> time % (10 * MINUTE) == 0 ? 1 : 0);
    assertThat(run.scores.get(12).profile().level()).isCloseTo(0.1, within(0.01));
  }

  @Test
  void aFasterRateGetsShorterWindowsAfterADayAndKeepsItsBaseline() {
    Recording run =
        watch(
            LongStream.concat(every(HOUR, 0, 6 * DAY), every(30_000, 6 * DAY, 7 * DAY + HOUR)),
            time -> random.nextGaussian() + (time >= 7 * DAY ? 10 : 0));
    assertThat(run.decisions)
        .extracting(decision -> decision.series().spec().length())
        .containsExactly(12 * HOUR, 10 * MINUTE);
    assertThat(run.scores.stream().mapToLong(score -> score.window().samples()).sum())
        .isEqualTo(6 * 24 + 25 * 120);
    assertThat(run.alerts)
        .anyMatch(alert -> alert.time() > 7 * DAY && alert.time() <= 7 * DAY + 30 * MINUTE);
  }

  @Test
  void aSlowerRateGetsLongerWindowsButAQuietWeekendDoesNot() {
    LongStream times =
        Stream.of(
                every(MINUTE, 0, DAY),
                every(HOUR, DAY, 3 * DAY),
                every(MINUTE, 3 * DAY, 4 * DAY),
                every(30 * MINUTE, 4 * DAY, 9 * DAY))
            .flatMapToLong(part -> part);
    assertThat(watch(times, time -> random.nextGaussian()).decisions)
        .extracting(decision -> decision.series().spec().length())
        .containsExactly(15 * MINUTE, 6 * HOUR);
  }

  @Test
  void aFastStreamSendsOneHeartbeatForSixRecords() {
    Recording run = watch(every(1_000, 0, 11 * MINUTE), time -> random.nextGaussian());
    assertThat(run.heartbeats).hasSize(660 / 6);
    assertThat(run.heartbeats.stream().flatMapToLong(beat -> Arrays.stream(beat.times())).count())
        .isEqualTo(660);
  }
}
