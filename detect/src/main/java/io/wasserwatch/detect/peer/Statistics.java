package io.wasserwatch.detect.peer;

import io.wasserwatch.function.Powers;
import java.util.Arrays;
import java.util.List;

/** Summaries of short arrays. None changes its argument. */
final class Statistics {
  private Statistics() {}

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  /** The mean absolute deviation from the mean. */
  static double deviation(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += Math.abs(value - mean);
    }
    return sum / values.length;
  }

  /** The standard deviation. */
  static double spread(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += (value - mean) * (value - mean);
    }
    return Math.sqrt(sum / values.length);
  }

  /** The L^p distance of two functions, given their means on even cells. */
  static double distance(double[] one, double[] other, double p) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += Powers.of(Math.abs(one[i] - other[i]), p);
    }
    return Powers.root(sum / one.length, p);
  }

  static double median(double[] values) {
    return quantile(values, 0.5);
  }

  /** Interpolates between the values that are not NaN. It is NaN if there are none. */
  static double quantile(double[] values, double probability) {
    double[] sorted = known(values);
    if (sorted.length == 0) {
      return Double.NaN;
    }
    Arrays.sort(sorted);
    double place = probability * (sorted.length - 1);
    double below = sorted[(int) place];
    return below + (place - (int) place) * (sorted[(int) Math.ceil(place)] - below);
  }

  /** The values that are not NaN. */
  static double[] known(double[] values) {
    double[] known = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        known[count++] = value;
      }
    }
    return count == known.length ? known : Arrays.copyOf(known, count);
  }

  /** At each place, the median of the rows that have a value there. */
  static double[] medians(List<double[]> rows) {
    double[] medians = new double[rows.stream().mapToInt(row -> row.length).max().orElse(0)];
    double[] column = new double[rows.size()];
    for (int place = 0; place < medians.length; place++) {
      for (int row = 0; row < column.length; row++) {
        column[row] = place < rows.get(row).length ? rows.get(row)[place] : Double.NaN;
      }
      medians[place] = median(column);
    }
    return medians;
  }
}
