package io.wasserwatch.benchmarks.match;

import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A fleet's embedded windows, laid out for a fast early exit: floats in flat arrays, the
 * coordinates that vary most first, and the first few of every row side by side.
 */
final class Rows {
  private static final int HEAD = 8;
  private static final int STRIDE = 4;
  private static final int SAMPLED = 1000;

  /** Covers the rounding to floats. */
  private static final float SLACK = 1.001f;

  private final Fleet fleet;
  private final int[] ids;
  private final int tailLength;
  private final float[] heads;
  private final float[] tails;
  private final float[] radii;

  /** Row r holds the window {@code ids[r]}. */
  Rows(Fleet fleet, int[] ids) {
    this.fleet = fleet;
    this.ids = ids;
    int[] order = byVariance(fleet);
    tailLength = order.length - HEAD;
    heads = new float[ids.length * HEAD];
    tails = new float[ids.length * tailLength];
    radii = new float[ids.length];
    for (int row = 0; row < ids.length; row++) {
      UnitFunction function = fleet.function(ids[row]);
      double[] vector = fleet.rule.embedding().embed(function);
      for (int i = 0; i < HEAD; i++) {
        heads[row * HEAD + i] = (float) vector[order[i]];
      }
      for (int i = 0; i < tailLength; i++) {
        tails[row * tailLength + i] = (float) vector[order[HEAD + i]];
      }
      radii[row] = SLACK * (float) fleet.radius(function);
    }
  }

  /** The coordinates, from the one that varies most. */
  static int[] byVariance(Fleet fleet) {
    List<double[]> sample =
        fleet.records.stream()
            .limit(SAMPLED)
            .map(window -> fleet.rule.embedding().embed(window.function()))
            .toList();
    double[] variances = new double[sample.get(0).length];
    Arrays.setAll(variances, i -> variance(sample.stream().mapToDouble(vector -> vector[i])));
    return IntStream.range(0, variances.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -variances[i]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  static double variance(DoubleStream values) {
    return org.apache.commons.math3.stat.StatUtils.variance(values.toArray());
  }

  float radius(int row) {
    return radii[row];
  }

  /** The first of the rows {@code from} to {@code to} that matches this one, or else {@code to}. */
  int firstMatch(int row, int from, int to) {
    float bound = radii[row] * radii[row];
    for (int other = from; other < to; other++) {
      float sum = squares(heads, row * HEAD, other * HEAD);
      if (sum <= bound) {
        sum += squares(heads, row * HEAD + STRIDE, other * HEAD + STRIDE);
        if (sum <= bound && restMatches(row, other, bound - sum)) {
          return other;
        }
      }
    }
    return to;
  }

  private boolean restMatches(int row, int other, float bound) {
    float left = bound;
    for (int i = 0; i < tailLength && left >= 0; i += STRIDE) {
      left -= squares(tails, row * tailLength + i, other * tailLength + i);
    }
    return left >= 0 && fleet.match(fleet.function(ids[row]), fleet.function(ids[other]));
  }

  private static float squares(float[] table, int one, int other) {
    float a = table[one] - table[other];
    float b = table[one + 1] - table[other + 1];
    float c = table[one + 2] - table[other + 2];
    float d = table[one + 3] - table[other + 3];
    return (a * a + b * b) + (c * c + d * d);
  }
}
