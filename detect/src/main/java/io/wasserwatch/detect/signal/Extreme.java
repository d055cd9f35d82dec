package io.wasserwatch.detect.signal;

import io.wasserwatch.detect.bytes.Layout.Count;

/** A stream's furthest value in one direction, how often it came, and the next furthest. */
final class Extreme {
  private final int sign;
  double value;
  double next;
  @Count long times;

  /** The times that it came after another value. */
  @Count long runs;

  /** The sign is 1 for the highest value, and -1 for the lowest. */
  Extreme(int sign) {
    this.sign = sign;
    value = -sign * Double.POSITIVE_INFINITY;
    next = value;
  }

  void add(double reading, boolean isRepeat) {
    if (reading == value) {
      times++;
      runs += isRepeat ? 0 : 1;
    } else if (sign * reading > sign * value) {
      next = value;
      value = reading;
      times = 1;
      runs = 1;
    } else if (sign * reading > sign * next) {
      next = reading;
    }
  }

  /**
   * Forgets the furthest value. The next takes its place, and counts as having a close neighbour.
   */
  void drop() {
    value = next;
    times = 1;
    runs = 1;
  }
}
