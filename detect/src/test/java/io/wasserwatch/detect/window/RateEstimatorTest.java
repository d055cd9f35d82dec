package io.wasserwatch.detect.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateEstimatorTest {
  private static final long MINUTE = 60_000;
  private static final long DAY = 1_440 * MINUTE;

  private static List<Long> times(LongUnaryOperator timeOfReading) {
    return new ArrayList<>(LongStream.range(0, 100).map(timeOfReading).boxed().toList());
  }

  private static RateEstimator of(List<Long> times) {
    RateEstimator rate = new RateEstimator();
    times.forEach(rate::add);
    return rate;
  }

  private static long minutesFor(List<Long> times) {
    return AutoWindow.lengthFor(of(times).step()) / MINUTE;
  }

  @Test
  void aPunctualStreamIsSettledByItsTwelfthReading() {
    List<Long> times = times(i -> i * 5 * MINUTE);
    assertThat(of(times.subList(0, 11)).settledAt()).isEqualTo(Windower.NEVER);
    assertThat(of(times).settledAt()).isEqualTo(55 * MINUTE + 1);
    assertThat(of(times).step()).isEqualTo(5.0 * MINUTE);
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "10, 2", "30, 10", "60, 15", "300, 60", "3600, 720"})
  void jitterOfAQuarterStepEitherWayLeavesTheLength(long seconds, long minutes) {
    Random random = new Random(seconds);
    long step = 1_000 * seconds;
    for (int stream = 0; stream < 500; stream++) {
      assertThat(minutesFor(times(i -> i * step + random.nextLong(-step / 4, step / 4))))
          .isEqualTo(minutes);
    }
  }

  @ParameterizedTest
  @CsvSource({"60, 15", "300, 60"})
  void aBreakAndAStrayTimeAnywhereLeaveTheLength(long seconds, long minutes) {
    long step = 1_000 * seconds;
    for (int place = 0; place < 20; place++) {
      long before = place;
      for (long stray = -step / 2; stray < 20 * step; stray += step) {
        List<Long> times = times(i -> i * step + (i > before ? DAY : 0));
        times.add(stray < 0 ? -1_000 * DAY : stray);
        assertThat(minutesFor(times)).isEqualTo(minutes);
      }
    }
  }

  @Test
  void readingsThatShareTimesAllCount() {
    assertThat(of(times(i -> i / 2 * 10 * MINUTE)).step()).isEqualTo(5.0 * MINUTE);
  }

  @Test
  void neitherOrderNorLaterReadingsChangeASettledEstimate() {
    Random random = new Random(1);
    for (int stream = 0; stream < 200; stream++) {
      List<Long> times = times(i -> random.nextLong(DAY));
      RateEstimator all = of(times);
      long settledAt = all.settledAt();
      Collections.shuffle(times, random);
      times.removeIf(time -> time >= settledAt);
      assertThat(times).hasSizeBetween(AutoWindow.READINGS, RateEstimator.MOST_READINGS);
      assertThat(of(times).step()).isEqualTo(all.step());
      assertThat(of(times).settledAt()).isEqualTo(settledAt);
    }
  }
}
