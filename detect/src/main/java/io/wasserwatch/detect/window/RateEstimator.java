package io.wasserwatch.detect.window;

import java.util.Arrays;

/**
 * Estimates the time between a stream's readings from the earliest of them, in whatever order they
 * are added.
 */
public final class RateEstimator {
  /*
   * The estimate is the median time across LAG consecutive gaps, divided by LAG. A median ignores
   * a break or a stray time; the lag divides jitter by LAG, and sees through short bursts.
   *
   * The estimate uses the first dozen readings if the quartiles of their gaps lead to the same
   * window length as it does. Otherwise it takes in one more reading at a time until they do, up to
   * MOST_READINGS. So a punctual stream has its length by the end of its first full window.
   */

  /** The readings after which even an irregular stream has its estimate. */
  public static final int MOST_READINGS = 48;

  private static final int LAG = 4;

  /** The earliest times, rising. */
  long[] times = {};

  /** Takes a reading's time. */
  public void add(long time) {
    int last = times.length;
    if (last < MOST_READINGS) {
      times = Arrays.copyOf(times, last + 1);
    } else if (time >= times[--last]) {
      return;
    }
    for (; last > 0 && times[last - 1] > time; last--) {
      times[last] = times[last - 1];
    }
    times[last] = time;
  }

  /** The usual milliseconds from one reading to the next; 0 if no two times differ. */
  public double step() {
    return stepOf(Math.min(readingsNeeded(), times.length));
  }

  /**
   * The time from which on no reading changes {@link #step}, or {@link Windower#NEVER} if more
   * readings are needed.
   */
  public long settledAt() {
    int needed = readingsNeeded();
    return needed > times.length ? Windower.NEVER : times[needed - 1] + 1;
  }

  private int readingsNeeded() {
    for (int count = AutoWindow.READINGS; count <= times.length; count++) {
      if (leadToOneLength(count)) {
        return count;
      }
    }
    return MOST_READINGS;
  }

  private boolean leadToOneLength(int count) {
    long[] gaps = sortedDifferences(count, 1);
    int quarter = gaps.length / 4;
    long length = AutoWindow.lengthFor(stepOf(count));
    return AutoWindow.lengthFor((double) gaps[quarter]) == length
        && AutoWindow.lengthFor((double) gaps[gaps.length - 1 - quarter]) == length;
  }

  private double stepOf(int count) {
    if (count < 2) {
      return 0;
    }
    // Among fewer readings, one break would lie within most of the lagged differences.
    int lag = count < AutoWindow.READINGS ? 1 : LAG;
    long[] differences = sortedDifferences(count, lag);
    return (double) differences[(differences.length - 1) / 2] / lag;
  }

  private long[] sortedDifferences(int count, int lag) {
    long[] differences = new long[count - lag];
    Arrays.setAll(differences, i -> times[i + lag] - times[i]);
    Arrays.sort(differences);
    return differences;
  }
}
