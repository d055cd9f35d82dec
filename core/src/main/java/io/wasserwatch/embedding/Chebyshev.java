package io.wasserwatch.embedding;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Chebyshev polynomials, times the root of their weight, which makes them orthonormal for Lebesgue
 * measure.
 *
 * <p>With x = (1 + cos θ) / 2, the coefficients are the cosine transform of f(x) √(sin θ). A
 * cosine-spaced cell is as wide as sin θ up to a constant, so that is the transform of the {@link
 * Cells} vector. Taking means where the paper takes point samples makes the whole a projection
 * followed by a rotation, which cannot stretch a distance.
 */
final class Chebyshev implements Elements {
  /** Averaging over a cell damps the last coefficient by 0.6%, and the others by less. */
  private static final int CELLS_FOR_TERM = 8;

  @Override
  public Function<DoubleUnaryOperator, double[]> analysis(int terms) {
    int size = CELLS_FOR_TERM * Elements.powerOfTwo(Math.max(terms, 64));
    Cells cells = Cells.cosineSpaced(size, 2);
    double[] cosines = new double[terms];
    double[] sines = new double[terms];
    for (int k = 0; k < terms; k++) {
      // The cells run from θ = π to 0, which flips the sign of the odd elements.
      double scale = (k % 2 == 0 ? 1 : -1) * Math.sqrt((k == 0 ? 1.0 : 2.0) / size);
      cosines[k] = scale * StrictMath.cos(Math.PI * k / (2 * size));
      sines[k] = scale * StrictMath.sin(Math.PI * k / (2 * size));
    }
    return f -> {
      // Commons Math has only the transform of type I. Type II is an FFT of the values reordered.
      double[] values = cells.embedAny(f);
      double[][] spectrum = new double[2][size];
      for (int i = 0; i < size / 2; i++) {
        spectrum[0][i] = values[2 * i];
        spectrum[0][size - 1 - i] = values[2 * i + 1];
      }
      FastFourierTransformer.transformInPlace(
          spectrum, DftNormalization.STANDARD, TransformType.FORWARD);
      double[] coefficients = new double[terms];
      Arrays.setAll(coefficients, k -> cosines[k] * spectrum[0][k] + sines[k] * spectrum[1][k]);
      return coefficients;
    };
  }

  @Override
  public DoubleUnaryOperator synthesis(double[] coefficients) {
    return x -> {
      double t = 2 * x - 1;
      double previous = 1;
      double current = t;
      double sum = coefficients[0] / Math.sqrt(2);
      for (int k = 1; k < coefficients.length; k++) {
        sum += coefficients[k] * current;
        double next = 2 * t * current - previous;
        previous = current;
        current = next;
      }
      return sum * Math.sqrt(2 / Math.PI / Math.sqrt(x * (1 - x)));
    };
  }
}
