package io.wasserwatch.detect.signal;

import io.wasserwatch.function.QuantileFunction;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A window of degrees, laid out on a line so that north is no jump from 359 to 0.
 *
 * @param centre the window's mean direction
 */
public record Angles(QuantileFunction quantiles, double centre) {
  static final double TURN = 360;

  /**
   * Cuts the circle opposite to the window's mean direction, and adds whole turns until that
   * direction is within half a turn of the stream's usual one. Values may then be below 0 or above
   * 360.
   *
   * @param usual NaN if there is none yet
   */
  static Angles unwrap(QuantileFunction degrees, double usual) {
    double east = 0;
    double north = 0;
    for (int step = 0; step < degrees.size(); step++) {
      east += (double) degrees.count(step) * StrictMath.sin(Math.toRadians(degrees.value(step)));
      north += (double) degrees.count(step) * StrictMath.cos(Math.toRadians(degrees.value(step)));
    }
    double mean =
        near(Math.toDegrees(StrictMath.atan2(east, north)), Double.isNaN(usual) ? TURN / 2 : usual);
    SortedMap<Double, Long> counts = new TreeMap<>();
    for (int step = 0; step < degrees.size(); step++) {
      counts.merge(near(degrees.value(step) % TURN, mean), degrees.count(step), Long::sum);
    }
    return new Angles(
        QuantileFunction.ofCounts(
            counts.keySet().stream().mapToDouble(value -> value).toArray(),
            counts.values().stream().mapToLong(count -> count).toArray(),
            degrees.error()),
        mean);
  }

  /** Where one of the window's angles lies on the line. */
  public double place(double angle) {
    return near(angle % TURN, centre);
  }

  private static double near(double angle, double centre) {
    return angle - TURN * Math.rint((angle - centre) / TURN);
  }
}
