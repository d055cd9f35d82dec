package io.wasserwatch.embedding;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** The constant, then Haar wavelets from coarse to fine and left to right, each high first. */
final class Haar implements Elements {
  @Override
  public Function<DoubleUnaryOperator, double[]> analysis(int terms) {
    int size = size(terms);
    Cells cells = Cells.even(size, 2);
    return f -> {
      double[] sums = cells.embedAny(f);
      double[] coefficients = new double[size];
      for (int pairs = size / 2; pairs > 0; pairs /= 2) {
        for (int i = 0; i < pairs; i++) {
          coefficients[pairs + i] = (sums[2 * i] - sums[2 * i + 1]) / Math.sqrt(2);
          sums[i] = (sums[2 * i] + sums[2 * i + 1]) / Math.sqrt(2);
        }
      }
      coefficients[0] = sums[0];
      return Arrays.copyOf(coefficients, terms);
    };
  }

  @Override
  public DoubleUnaryOperator synthesis(double[] coefficients) {
    return x -> {
      double sum = coefficients[0];
      for (int wavelets = 1; wavelets < coefficients.length; wavelets *= 2) {
        int half = (int) (x * 2 * wavelets);
        int k = wavelets + half / 2;
        if (k < coefficients.length) {
          sum += (half % 2 == 0 ? 1 : -1) * Math.sqrt(wavelets) * coefficients[k];
        }
      }
      return sum;
    };
  }

  @Override
  public double[] panels(int terms) {
    return Cells.even(size(terms), 2).edges();
  }

  private static int size(int terms) {
    return Elements.powerOfTwo(Math.max(32, terms));
  }
}
