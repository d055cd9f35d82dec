package io.wasserwatch.detect.drift;

/**
 * The tests. Each takes a view of the stream, measures its distance to that view's own past, and
 * holds that against a threshold from its own past distances. An alert describes the first that
 * finds the stream odd. The order is part of the stored format.
 */
enum DriftTest {
  /** For how long one value, or one capture, has been repeated. The run is its own score. */
  STUCK(1, 3),
  /** A curve's number of points. */
  LENGTH(1, 2),
  /** The window itself: spikes, drops and new modes. */
  VALUES(1, 2),
  /** The barycentre of five windows: small changes that last, and faults that return. */
  FIVE(5, 2.05),
  /** That of twelve: still smaller changes, and creeps. */
  TWELVE(12, 1.5),
  /**
   * The sizes of the steps from reading to reading: a machine that hunts, a gap that is bridged.
   */
  STEPS(1, 1.6),
  /** A window of hours in the order of time: a peak that comes late. */
  PROFILE(1, 1.58),
  /** The mean of the last day. Whole days are alike, so a job that stops coming shows here. */
  DAY(24, 2.5);

  /** The windows in its view; for the day, the hours. */
  final int span;

  /** Of the 90th percentile of its scores: the least that keeps the test quiet on healthy data. */
  final double multiple;

  DriftTest(int span, double multiple) {
    this.span = span;
    this.multiple = multiple;
  }

  /** A distance in the data's units, in those of this test's view. */
  double inViewUnits(double distance) {
    return this == STEPS ? Math.sqrt(distance) : distance;
  }

  boolean isBarycentre() {
    return this == FIVE || this == TWELVE;
  }

  /** Whether its view is like a window, so that the two can be compared. */
  boolean viewsValues() {
    return this == VALUES || span > 1;
  }
}
