package io.wasserwatch.detect.joint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/**
 * Joins the readings of a device's sensors into rows.
 *
 * <p>A row ends when one of its sensors reports again, so rows come at the pace of the fastest
 * sensor. A slower sensor holds its last value until it is overdue, and is missing from then on.
 */
final class RowAligner {
  /**
   * The most sensors that one device may have. Fitting takes time in proportion to their square.
   */
  static final int MOST_SENSORS = 400;

  /** The most readings that may wait for the watermark. Those furthest ahead give way. */
  private static final int MOST_WAITING = 1 << 20;

  private static final Comparator<Reading> ORDER =
      Comparator.comparingLong(Reading::time)
          .thenComparing(Reading::sensor)
          .thenComparingDouble(Reading::value);

  /** Readings before this time are late: a row has been made of later ones. */
  private long closedUntil = Long.MIN_VALUE;

  private final SortedMap<String, HeldValue> sensors = new TreeMap<>();

  /** The readings that are in no row yet. */
  final List<Reading> waiting = new ArrayList<>();

  record Reading(long time, String sensor, double value) {}

  /** The values of the sensors that are not missing. */
  record AlignedRow(long time, Map<String, Double> values) {}

  /**
   * A sensor's last reading, and the mean and mean deviation of its gaps, as TCP keeps them of
   * round trips.
   */
  record HeldValue(long time, double value, double gap, double deviation) {
    HeldValue next(Reading reading) {
      double since = (double) (reading.time() - time);
      if (since == 0 || gap == 0) {
        return new HeldValue(reading.time(), reading.value(), since == 0 ? gap : since, deviation);
      }
      double error = Math.min(since, 2 * longestGap()) - gap;
      return new HeldValue(
          reading.time(),
          reading.value(),
          gap + error / 8,
          deviation + (Math.abs(error) - deviation) / 8);
    }

    boolean isOverdue(long now) {
      return gap > 0 && (double) (now - time) > longestGap();
    }

    private double longestGap() {
      return 1.5 * gap + 4 * deviation;
    }
  }

  /** Returns how many of the readings came after their row was made. */
  int add(SensorReadings readings) {
    int before = waiting.size();
    for (int i = 0; i < readings.times().length; i++) {
      if (readings.times()[i] >= closedUntil) {
        waiting.add(
            new Reading(readings.times()[i], readings.sensor().stream(), readings.values()[i]));
      }
    }
    return readings.times().length - (waiting.size() - before);
  }

  /**
   * Hands over the rows that are complete once all readings before a time have come.
   *
   * @param boundary gives the next time after a reading's at which a row must end
   * @return the readings that were left out, for a limit
   */
  int close(long until, LongUnaryOperator boundary, Consumer<AlignedRow> rows) {
    waiting.sort(ORDER);
    int leftOut = 0;
    int from = 0;
    for (int to = endOfRow(from, until, boundary);
        to > from;
        to = endOfRow(from, until, boundary)) {
      for (Reading reading : waiting.subList(from, to)) {
        leftOut += hold(reading) ? 0 : 1;
      }
      closedUntil = waiting.get(to - 1).time() + 1;
      rows.accept(rowAt(closedUntil - 1));
      from = to;
    }
    waiting.subList(0, from).clear();

    List<Reading> beyondLimit =
        waiting.subList(Math.min(MOST_WAITING, waiting.size()), waiting.size());
    leftOut += beyondLimit.size();
    beyondLimit.clear();
    return leftOut;
  }

  /**
   * The end of the row that begins with a waiting reading; that reading's place if the row is not
   * complete.
   */
  private int endOfRow(int from, long until, LongUnaryOperator boundary) {
    if (from == waiting.size()) {
      return from;
    }
    long limit = boundary.applyAsLong(waiting.get(from).time());
    Map<String, Integer> places = new HashMap<>();
    int next = from;
    for (; next < waiting.size() && waiting.get(next).time() < Math.min(until, limit); next++) {
      Integer earlier = places.put(waiting.get(next).sensor(), next);
      if (earlier != null && waiting.get(earlier).time() < waiting.get(next).time()) {
        return cutBetween(earlier, next);
      }
    }
    return limit <= until ? next : from;
  }

  /**
   * Cuts just before a sensor's next reading, unless an earlier pause was far longer. That keeps
   * together readings that are taken in one sweep, wherever in it the device was first heard.
   */
  private int cutBetween(int earlier, int next) {
    int cut = next;
    long longest = 2 * gapBefore(next);
    for (int place = next - 1; place > earlier; place--) {
      if (gapBefore(place) > longest) {
        cut = place;
        longest = gapBefore(place);
      }
    }
    return cut;
  }

  private long gapBefore(int place) {
    return waiting.get(place).time() - waiting.get(place - 1).time();
  }

  private boolean hold(Reading reading) {
    HeldValue held = sensors.get(reading.sensor());
    if (held == null && sensors.size() == MOST_SENSORS) {
      return false;
    }
    sensors.put(
        reading.sensor(),
        held == null ? new HeldValue(reading.time(), reading.value(), 0, 0) : held.next(reading));
    return true;
  }

  private AlignedRow rowAt(long time) {
    Map<String, Double> values = new HashMap<>();
    sensors.forEach(
        (name, held) -> {
          if (!held.isOverdue(time)) {
            values.put(name, held.value());
          }
        });
    return new AlignedRow(time, values);
  }

  /** Makes room for new sensors. */
  void forgetSensorsSilentSince(long time) {
    sensors.values().removeIf(held -> held.time() < time);
  }
}
