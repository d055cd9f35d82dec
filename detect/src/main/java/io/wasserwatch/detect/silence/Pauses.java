package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Layout.Count;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A stream's long breaks of the last 30 days, and which silence they explain.
 *
 * <p>A pause explains a silence that begins at the same time of day, as a night does, or at the
 * same time of the week if it lasted more than a day. Pauses at several times of day explain a
 * silence at any time.
 */
final class Pauses {
  static final long DAY = Duration.ofDays(1).toMillis();
  static final long WEEK = 7 * DAY;

  /** Times of day this close are the same. It covers summer time and a little overtime. */
  static final long SAME_TIME = Duration.ofHours(2).toMillis();

  private static final double MARGIN = 1.25;
  private static final long MEMORY = 30 * DAY;

  /** A month's nights and weekends, and a few more. */
  private static final int MOST = 32;

  /** Longest first. */
  private final List<Pause> all = new ArrayList<>();

  record Pause(@Count long length, long end) {
    long start() {
      return end - length;
    }
  }

  void add(long length, long end) {
    all.removeIf(pause -> pause.end() < end - MEMORY);
    all.add(new Pause(length, end));
    all.sort(Comparator.comparingLong(Pause::length).thenComparingLong(Pause::end).reversed());
    all.subList(Math.min(MOST, all.size()), all.size()).clear();
  }

  /**
   * The longest silence from a start that has a number of precedents at that time, or one more than
   * that at different times; else 0.
   */
  long explained(long start, int precedents) {
    int atThisTime = 0;
    List<Pause> atDifferentTimes = new ArrayList<>();
    for (Pause pause : all) {
      if (pause.end() < start - MEMORY) {
        continue;
      }
      atThisTime += areAlike(pause.start(), start, pause.length() > DAY ? WEEK : DAY) ? 1 : 0;
      if (atDifferentTimes.stream()
          .noneMatch(other -> areAlike(other.start(), pause.start(), DAY))) {
        atDifferentTimes.add(pause);
      }
      if (atThisTime >= precedents || atDifferentTimes.size() > precedents) {
        return Math.round(MARGIN * pause.length());
      }
    }
    return 0;
  }

  /** Whether a pause of more than a day, as a weekend is, began at this time of day. */
  boolean hasLongOneLike(long start) {
    return all.stream()
        .anyMatch(pause -> pause.length() > DAY && areAlike(pause.start(), start, DAY));
  }

  private static boolean areAlike(long one, long other, long period) {
    return Math.floorMod(one - other + SAME_TIME, period) <= 2 * SAME_TIME;
  }
}
