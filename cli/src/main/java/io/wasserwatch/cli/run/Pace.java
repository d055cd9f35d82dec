package io.wasserwatch.cli.run;

import java.util.Arrays;

/** How often one stream has a reading. The answer does not depend on the order of the rows. */
final class Pace {
  /** The earliest times are kept: their median gap is blind to breaks and to stray times. */
  private static final int KEPT = 32;

  private long[] earliest = new long[2];
  private long count;
  private long latest = Long.MIN_VALUE;

  void add(long time) {
    int size = (int) Math.min(count++, KEPT);
    latest = Math.max(latest, time);
    if (size == KEPT && time >= earliest[--size]) {
      return;
    }
    if (size == earliest.length) {
      earliest = Arrays.copyOf(earliest, 2 * size);
    }
    for (; size > 0 && earliest[size - 1] > time; size--) {
      earliest[size] = earliest[size - 1];
    }
    earliest[size] = time;
  }

  long count() {
    return count;
  }

  /** The usual milliseconds from one reading to the next; 0 if all have one time. */
  double step() {
    long[] gaps = new long[(int) Math.min(count, KEPT) - 1];
    Arrays.setAll(gaps, i -> earliest[i + 1] - earliest[i]);
    Arrays.sort(gaps);
    boolean sharesTimes = gaps.length == 0 || gaps[gaps.length / 4] == 0;
    return sharesTimes
        ? (double) (latest - earliest[0]) / Math.max(1, count - 1)
        : (double) gaps[gaps.length / 2];
  }
}
