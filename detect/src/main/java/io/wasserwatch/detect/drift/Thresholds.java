package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Each test's past scores, and the threshold that follows from them: the larger of a multiple of
 * their 90th percentile and a multiple of their 99th. The first makes normal what a stream does a
 * tenth of the time. The second is for streams with frequent spikes.
 */
final class Thresholds {
  /** Windows from about an hour up are so few that a test can afford 1 odd one in 100. */
  private static final long FEW_A_DAY = Duration.ofMinutes(45).toMillis();

  private final Map<DriftTest, ScoreHistory> histories = new EnumMap<>(DriftTest.class);

  Thresholds() {
    Stream.of(DriftTest.values()).forEach(this::forget);
  }

  /** A test's threshold for windows of the given length, in the units of its scores. */
  double learned(DriftTest test, double windowMillis, Grid grid) {
    ScoreHistory past = of(test);
    if (grid.isForSlices()) {
      return forSlices(test, past);
    }
    double timesP90 =
        grid.isForCurves() ? past.multipleForSpread(2.25, 2) : ScoreHistory.WIDEST_MULTIPLE;
    if (test == DriftTest.ROLLING && windowMillis > FEW_A_DAY) {
      // The small-sample factor is left out too: it would last for weeks.
      return past.multiple(2.25, 1);
    }
    return past.smallSampleFactor()
        * switch (test) {
          // On a spiky stream, only spikes like its largest are odd.
          case ROLLING -> past.multiple(timesP90, 0.6);
          // Its scores are small, since each day may supply any level that it passed through.
          case SEASONAL -> past.multiple(10, 2);
          // A mean of many scaled gaps has a short tail.
          case HOURLY -> past.multiple(2.25, 0);
          // Tight, because its evidence must last. A returning fault would raise the 99th.
          case PINNED -> past.multiple(2.25, 0);
          // Runs that end by chance are geometric, so 1 in 1,000 gets this far.
          case FLATLINE -> past.multiple(3, 0);
          case LENGTH -> throw new IllegalArgumentException("lengths have no past scores");
        };
  }

  ScoreHistory of(DriftTest test) {
    return requireNonNull(histories.get(test));
  }

  void forget(DriftTest test) {
    histories.put(test, new ScoreHistory());
  }

  void refresh() {
    histories.forEach(
        (test, history) -> {
          if (test == DriftTest.PINNED) {
            history.refreshFromOlderHalf();
          } else {
            history.refresh();
          }
        });
  }

  /**
   * A distance over many slices averages its noise out. So its scores lie close together, and a few
   * of them already show where they end. The pinned test leaves room for a device that wanders.
   */
  private static double forSlices(DriftTest test, ScoreHistory past) {
    double multiple =
        past.multipleForSpread(1.1, 0.5) * StrictMath.pow(past.smallSampleFactor(), 0.25);
    return past.multiple(test == DriftTest.PINNED ? 2 * multiple : multiple, 0.6);
  }
}
