package io.wasserwatch.format.hint;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a stream's first readings show of the kind of signal it is. */
final class SignalProfile {
  static final int ENOUGH = 5_000;

  long first = Long.MAX_VALUE;
  long last = Long.MIN_VALUE;
  int count;

  /** The hints that have been given, by their flag. */
  final Set<String> told = new HashSet<>(0);

  private long time;
  private long gap;
  private double value;
  private int sameTimes;
  private int unevenGaps;
  private int rises;
  private int falls;
  private int ties;
  private int resets;
  private int acrossNorth;
  private int halfTurns;
  private final Extreme lowest = new Extreme(-1);
  private final Extreme highest = new Extreme(1);

  /** The furthest value in one direction, how often it came, and the next furthest. */
  private static final class Extreme {
    final int sign;
    double value;
    double next;
    int times;

    Extreme(int sign) {
      this.sign = sign;
      value = -sign * Double.MAX_VALUE;
      next = value;
    }

    void add(double sample) {
      if (sample == value) {
        times++;
      } else if (sign * sample > sign * value) {
        next = value;
        value = sample;
        times = 1;
      } else if (sign * sample > sign * next) {
        next = sample;
      }
    }
  }

  /** Takes the next reading. They may run forwards or backwards in time. */
  void add(long at, double reading) {
    first = Math.min(first, at);
    last = Math.max(last, at);
    if (count == ENOUGH) {
      return;
    }
    if (count++ > 0) {
      double step = (reading - value) * Long.signum(at - time);
      long next = Math.abs(at - time);
      sameTimes += next == 0 ? 1 : 0;
      unevenGaps += 2 * next > 3 * gap || 2 * gap > 3 * next ? 1 : 0;
      rises += step > 0 ? 1 : 0;
      falls += step < 0 ? 1 : 0;
      resets += step < 0 && 10 * Math.min(reading, value) < -step ? 1 : 0;
      ties += reading == value ? 1 : 0;
      acrossNorth += Math.abs(step) > 315 ? 1 : 0;
      halfTurns += Math.abs(step) > 157 && Math.abs(step) < 203 ? 1 : 0;
      gap = next;
    }
    time = at;
    value = reading;
    lowest.add(reading);
    highest.add(reading);
  }

  /** It rises, and falls only to about zero. */
  boolean isTotal() {
    return lowest.value >= 0
        && rises >= 30
        && 10 * rises > count
        && falls == resets
        && 100 * resets <= rises;
  }

  /** It stays within a turn, and its large steps are nearly whole turns. */
  boolean isAngle() {
    return lowest.value >= 0
        && lowest.value <= 15
        && highest.value >= 345
        && highest.value <= 360
        && acrossNorth >= 5
        && acrossNorth >= 2 * halfTurns
        && lowest.times < acrossNorth;
  }

  /** It comes at uneven times and is often at one value, yet never twice in a row. */
  boolean reportsChanges() {
    return 100 * ties <= count
        && 2 * unevenGaps > count
        && sameTimes == 0
        && 5 * Math.max(lowest.times, highest.times) > count;
  }

  /** Several sources share the name. */
  boolean repeatsTimes() {
    return 2 * sameTimes >= count - 1;
  }

  /**
   * A round value that comes again and again, far from all others; else NaN. Zero, one and 100 are
   * natural limits.
   */
  double marker() {
    for (Extreme end : List.of(lowest, highest)) {
      double rest = Math.abs(end.next - (end == lowest ? highest : lowest).value);
      boolean isRound =
          end.value == Math.rint(end.value) || Double.toString(end.value).matches("-?9+\\.9+");
      if (end.times >= 3
          && isRound
          && rest > 0
          && rises + falls >= 30
          && Math.abs(end.value - end.next) > (end.value < 0 ? 1 : 5) * rest
          && end.value != 0
          && end.value != 1
          && end.value != 100) {
        return end.value;
      }
    }
    return Double.NaN;
  }

  long usualGap() {
    return gap;
  }
}
