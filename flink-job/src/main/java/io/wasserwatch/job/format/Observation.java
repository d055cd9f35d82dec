package io.wasserwatch.job.format;

import io.wasserwatch.window.Form;

/**
 * What one record says about one stream.
 *
 * @param group limits which streams are compared with each other; empty for none
 * @param time epoch milliseconds
 * @param numbers as the kind's {@link Form} lays them out; none if all are missing
 * @param missing the number of missing values that were skipped
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too many to copy.
public record Observation(
    String stream, String group, long time, Kind kind, double[] numbers, int missing) {

  /** What the numbers are. */
  public enum Kind {
    READING(Form.PLAIN),
    BATCH(Form.PLAIN),
    /** Its x in [0, 1], followed by its y. */
    CURVE(Form.PLAIN),
    HISTOGRAM(Form.HISTOGRAM),
    /** A running total, which is watched as its rate. */
    COUNTER(Form.COUNTER),
    CUMULATIVE_HISTOGRAM(Form.CUMULATIVE_HISTOGRAM);

    private final Form form;

    Kind(Form form) {
      this.form = form;
    }

    public Form form() {
      return form;
    }

    /** Whether a record gives one sample, and so cannot be a window by itself. */
    public boolean isSingle() {
      return this == READING || this == COUNTER;
    }
  }
}
