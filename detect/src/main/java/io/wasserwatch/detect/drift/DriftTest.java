package io.wasserwatch.detect.drift;

/** The tests that a window goes through. The order is part of the stored format. */
enum DriftTest {
  /** Against the last week: spikes, drops and new modes. */
  ROLLING,
  /** Against this hour on earlier days, without the tails: a night's value at noon. */
  SEASONAL,
  /** Hour by hour against earlier days, for windows of several hours: a peak at the wrong time. */
  HOURLY,
  /**
   * Against the first normal windows, without the tails: small shifts, creeps, returning faults.
   */
  PINNED,
  /** The repeats of one value: a stuck sensor. */
  FLATLINE,
  /** A curve's number of points against those of the last week. */
  LENGTH
}
