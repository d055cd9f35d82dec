package io.wasserwatch.detect.window;

/** What a record's numbers are. The order is part of the stored format. */
public enum NumberLayout {
  /** Samples, or a curve's x followed by its y. */
  PLAIN,
  /** The buckets of a {@link io.wasserwatch.sketch.Histogram}. */
  HISTOGRAM,
  /**
   * The time at which a counter started, or 0 if that is not known; then its total; then perhaps a
   * hash of its source.
   */
  COUNTER,
  /** The same start; then the buckets of all samples since; then perhaps the same hash. */
  CUMULATIVE_HISTOGRAM;

  /** Whether a record says nothing without the one before it. */
  public boolean isCumulative() {
    return this == COUNTER || this == CUMULATIVE_HISTOGRAM;
  }
}
