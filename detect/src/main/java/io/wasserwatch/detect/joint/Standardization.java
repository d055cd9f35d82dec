package io.wasserwatch.detect.joint;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Each sensor's mean and standard deviation in normal windows. */
record Standardization(List<String> sensors, List<Scale> scales) {
  /** Keeps the projections of any reading finite. */
  private static final double MOST_DEVIATIONS = 1e12;

  /**
   * One sensor's.
   *
   * @param deviation 0 if it was constant
   * @param low with {@code high}, the range beyond which a value is too far out to fit anything to
   */
  record Scale(double mean, double deviation, double low, double high) {
    static Scale of(double[] values) {
      Arrays.sort(values);
      int tail = Math.min(values.length / 2, 1 + values.length / 100);
      double range = values[values.length - 1 - tail] - values[tail];
      double low = range > 0 ? values[tail] - range : values[0];
      double high =
          range > 0 ? values[values.length - 1 - tail] + range : values[values.length - 1];
      SummaryStatistics clipped = new SummaryStatistics();
      Arrays.stream(values)
          .forEach(value -> clipped.addValue(Math.max(low, Math.min(high, value))));
      double deviation = clipped.getStandardDeviation();
      return new Scale(
          clipped.getMean(),
          deviation > 1e-12 * Math.abs(clipped.getMean()) ? deviation : 0,
          low,
          high);
    }

    double standardize(double value) {
      return deviation == 0
          ? 0
          : Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, (value - mean) / deviation));
    }
  }

  static Standardization of(List<String> sensors, List<RowWindow> windows) {
    return new Standardization(
        sensors, sensors.stream().map(sensor -> scaleOf(sensor, windows)).toList());
  }

  static Scale scaleOf(String sensor, List<RowWindow> windows) {
    return Scale.of(
        windows.stream().flatMapToDouble(window -> Arrays.stream(window.column(sensor))).toArray());
  }

  double[][] rows(RowWindow window) {
    return rows(window, false);
  }

  /**
   * The rows with absurd values drawn in, so that one of them cannot hide a sensor from the fit.
   */
  double[][] clippedRows(RowWindow window) {
    return rows(window, true);
  }

  private double[][] rows(RowWindow window, boolean clipped) {
    double[][] rows = new double[window.column(sensors.get(0)).length][sensors.size()];
    for (int sensor = 0; sensor < sensors.size(); sensor++) {
      Scale scale = scales.get(sensor);
      double[] column = window.column(sensors.get(sensor));
      for (int row = 0; row < rows.length; row++) {
        rows[row][sensor] =
            scale.standardize(
                clipped ? Math.max(scale.low(), Math.min(scale.high(), column[row])) : column[row]);
      }
    }
    return rows;
  }
}
