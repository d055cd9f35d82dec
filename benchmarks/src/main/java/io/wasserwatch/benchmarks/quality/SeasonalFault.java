package io.wasserwatch.benchmarks.quality;

import java.util.Arrays;
import java.util.BitSet;

/** Faults planted in hourly demand, for three days in every 60. */
enum SeasonalFault {
  /** A fifth of the past week's mean is added. */
  LEAK,
  /** Nothing falls below the past week's median. */
  NO_FALL_AT_NIGHT,
  SIX_HOURS_LATE;

  private static final int PERIOD = 60 * 24;
  private static final int LENGTH = 3 * 24;
  private static final int WEEK = 7 * 24;

  /** No fault begins within this many rows of the end. */
  private static final int MARGIN = 200;

  LabelledSeries plantedIn(LabelledSeries healthy) {
    double[] clean = healthy.values();
    double[] values = clean.clone();
    BitSet labels = (BitSet) healthy.labels().clone();
    for (int start = PERIOD; start < clean.length - MARGIN; start += PERIOD) {
      double[] week =
          Arrays.stream(clean, start - WEEK, start).filter(Double::isFinite).sorted().toArray();
      for (int row = start; row < start + LENGTH && week.length > 0; row++) {
        labels.set(row);
        values[row] =
            switch (this) {
              case LEAK -> clean[row] + Arrays.stream(week).average().orElseThrow() / 5;
              case NO_FALL_AT_NIGHT ->
                  Math.max(clean[row], (week[(week.length - 1) / 2] + week[week.length / 2]) / 2);
              case SIX_HOURS_LATE -> clean[row - 6];
            };
      }
    }
    return new LabelledSeries(healthy.stepMillis(), values, labels);
  }
}
