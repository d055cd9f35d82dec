package io.wasserwatch.job.format;

/**
 * What one record says about one stream.
 *
 * @param group limits which streams are compared with each other; empty for none
 * @param time epoch milliseconds
 * @param numbers the samples, none if all are missing; or a curve's x in [0, 1] followed by its y
 * @param missing the number of missing values that were skipped
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too many to copy.
public record Observation(
    String stream, String group, long time, Kind kind, double[] numbers, int missing) {

  /** What the numbers are. */
  public enum Kind {
    READING,
    BATCH,
    CURVE
  }
}
