package io.wasserwatch.format;

import io.wasserwatch.detect.window.NumberLayout;

/**
 * What one record says about one stream.
 *
 * @param group limits which streams are compared with each other; empty for none
 * @param time epoch milliseconds
 * @param numbers as the kind's {@link NumberLayout} lays them out; none if all are missing
 * @param missing the number of missing values that were skipped
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too many to copy.
public record Observation(
    String stream, String group, long time, Kind kind, double[] numbers, int missing) {

  /** What the numbers are. */
  public enum Kind {
    READING(NumberLayout.PLAIN),
    BATCH(NumberLayout.PLAIN),
    /** Its x in [0, 1], followed by its y. */
    CURVE(NumberLayout.PLAIN),
    HISTOGRAM(NumberLayout.HISTOGRAM),
    /** A running total, which is watched as its rate. */
    COUNTER(NumberLayout.COUNTER),
    CUMULATIVE_HISTOGRAM(NumberLayout.CUMULATIVE_HISTOGRAM);

    private final NumberLayout layout;

    Kind(NumberLayout layout) {
      this.layout = layout;
    }

    public NumberLayout layout() {
      return layout;
    }

    /** Whether a record gives one sample, and so cannot be a window by itself. */
    public boolean isSingle() {
      return this == READING || this == COUNTER;
    }
  }
}
