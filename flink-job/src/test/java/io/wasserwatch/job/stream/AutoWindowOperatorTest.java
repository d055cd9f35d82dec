package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** {@link WindowOperator} on streams that choose their window length. */
class AutoWindowOperatorTest {
  private static final long MINUTE = 60_000;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;
  private static final Series AUTO = new Series("pump", "", WindowSpec.AUTO);
  private static final Settings SETTINGS =
      Flags.parse(JobOptions.SECTIONS, "--lateness", "0s", "--gauge", "*", "--radius", "1");

  private static Harness<Bundle, Alert> harness() throws Exception {
    return new Harness<>(
        () -> new WindowOperator(SETTINGS, false, Scoring.ON, History.read(Settings.DEFAULTS)),
        bundle -> bundle.series().key(),
        Serializers.ALERT);
  }

  private static Series cutInto(long length) {
    return new Series("pump", "", WindowSpec.ofMillis(length));
  }

  private static Bundle record(Series series, NumberLayout layout, long time, double... numbers) {
    Provenance provenance =
        new Provenance("readings", 0, new long[] {0}, new long[] {time}, Map.of());
    return new Bundle(
        series, layout, new long[] {time}, new long[] {numbers.length}, numbers, provenance);
  }

  /** Readings whose value is their minute. */
  private static List<Bundle> readings(Series series, long first, long step, int count) {
    return LongStream.range(0, count)
        .map(i -> first + i * step)
        .mapToObj(time -> record(series, NumberLayout.PLAIN, time, (double) time / MINUTE))
        .toList();
  }

  private static List<Span> scored(Harness<Bundle, Alert> operator) {
    return operator.drain(SideOutputs.SCORES).stream().map(Score::window).toList();
  }

  @Test
  void aRestoreAfterEveryReadingLosesNoneAndTheFirstFullWindowIsMatched() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      List<Window> matched = new ArrayList<>();
      for (Bundle reading : readings(AUTO, 0, 5 * MINUTE, 25)) {
        operator.take(List.of(reading)).until(reading.times()[0]);
        matched.addAll(operator.drain(SideOutputs.TO_MATCH));
        operator.restart();
      }
      assertThat(matched)
          .extracting(Window::span, window -> Math.round(10 * window.function().mean()))
          .containsExactly(
              tuple(new Span(0, HOUR, 12), 275L), tuple(new Span(HOUR, 2 * HOUR, 12), 875L));
    }
  }

  @Test
  void theLengthIsAnnouncedOnceWhenTheTwelfthReadingIsBehindTheWatermark() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      operator.take(readings(AUTO, 0, 5 * MINUTE, 40)).until(55 * MINUTE);
      assertThat(operator.drain(SideOutputs.DECISIONS)).isEmpty();
      operator.until(55 * MINUTE + 1);
      assertThat(operator.drain(SideOutputs.DECISIONS))
          .containsExactly(new Decision(cutInto(HOUR), null));
      operator.until(DAY);
      assertThat(operator.drain(SideOutputs.DECISIONS)).isEmpty();
    }
  }

  @Test
  void aBacklogThatComesOnePartitionAtATimeGetsTheLengthOfAllItsReadings() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      for (int partition = 0; partition < 3; partition++) {
        operator.take(readings(AUTO, partition * 5L * MINUTE, 15 * MINUTE, 60));
      }
      operator.until(DAY);
      assertThat(scored(operator)).hasSize(15).allMatch(span -> span.samples() == 12);
    }
  }

  @Test
  void aWindowThatEndsDuringTheWaitIsNotMatchedHoweverTheWatermarkMoves() throws Exception {
    for (long stride : new long[] {MINUTE, 3 * HOUR}) {
      try (Harness<Bundle, Alert> operator = harness()) {
        operator.take(readings(AUTO, 30 * MINUTE, 5 * MINUTE, 30));
        for (long watermark = 0; watermark <= 3 * HOUR; watermark += stride) {
          operator.until(watermark);
        }
        assertThat(operator.drain(SideOutputs.TO_MATCH))
            .extracting(window -> window.span().start())
            .containsExactly(HOUR, 2 * HOUR);
        assertThat(scored(operator)).extracting(Span::samples).containsExactly(6L, 12L, 12L);
      }
    }
  }

  @Test
  void aCounterChoosesByItsRates() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      for (int i = 0; i < 36; i++) {
        operator.take(List.of(record(AUTO, NumberLayout.COUNTER, i * 5L * MINUTE, 0, 100.0 * i)));
      }
      operator.until(3 * HOUR);
      assertThat(scored(operator)).extracting(Span::samples).containsExactly(11L, 12L, 12L);
    }
  }

  @Test
  void aStreamThatStopsAfterSixReadingsIsClosedAndLeavesNothing() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      operator.take(readings(AUTO, 0, 5 * MINUTE, 6)).until(DAY);
      assertThat(operator.held()).isPositive();
      operator.until(91 * DAY);
      assertThat(scored(operator)).containsExactly(new Span(0, HOUR, 6));
      assertThat(operator.held()).isZero();
    }
  }

  @Test
  void aRestoredStreamKeepsItsMinuteThoughItsRateWouldGiveAnHour() throws Exception {
    try (Harness<Bundle, Alert> operator = harness()) {
      operator.take(readings(cutInto(MINUTE), 0, 5 * MINUTE, 1));
      operator.restart();
      operator.take(readings(AUTO, 5 * MINUTE, 5 * MINUTE, 23)).until(2 * HOUR);
      assertThat(operator.drain(SideOutputs.TO_MATCH))
          .extracting(Window::series)
          .hasSize(24)
          .containsOnly(cutInto(MINUTE));
    }
  }

  @Test
  void readingsThatWaitedKeepTheirOrder() {
    WindowState state = new WindowState(AUTO);
    for (Bundle reading : readings(AUTO, 0, 10 * MINUTE, 12)) {
      state.add(reading.times()[0], NumberLayout.PLAIN, reading.numbers(), 0, 1);
    }
    List<Window> closed = new ArrayList<>();
    state.chooseWindow(DAY, WindowOptions.tolerance(SETTINGS), false);
    state.close(DAY, WindowOptions.tolerance(SETTINGS), closed::add);
    assertThat(closed).extracting(window -> window.readings().size()).containsExactly(12);
  }
}
