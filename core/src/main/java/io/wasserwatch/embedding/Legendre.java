package io.wasserwatch.embedding;

import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** The Legendre polynomials √(2k + 1) P_k(2x − 1). */
final class Legendre implements Elements {
  /** A narrower piece counts as level: rounding would cost more than its slope is worth. */
  private static final double NARROW = 1e-7;

  @Override
  public Function<DoubleUnaryOperator, double[]> analysis(int terms) {
    double[] panels = panels(terms);
    return f -> {
      double[] products;
      if (f instanceof UnitFunction pieces) {
        products = byParts(pieces, terms);
      } else {
        Quadrature quadrature = Quadrature.of(f, panels);
        products = moments(quadrature.nodes(), quadrature.masses(), terms);
      }
      Arrays.setAll(products, k -> products[k] * Math.sqrt(2 * k + 1));
      return products;
    };
  }

  /**
   * The exact ∫ f P_k for straight pieces. Integrating by parts twice leaves a sum over the breaks:
   * of each jump times the integral of P_k, and each change of slope times its second integral.
   */
  private static double[] byParts(UnitFunction f, int terms) {
    double[] breaks = f.breaks();
    double[] means = f.means(breaks);
    double level = f.mean();
    double[] jumps = new double[breaks.length];
    double[] bends = new double[breaks.length];
    for (int i = 0; i < means.length; i++) {
      double width = breaks[i + 1] - breaks[i];
      double rise = width < NARROW ? 0 : 2 * (f.applyAsDouble(breaks[i + 1]) - means[i]);
      jumps[i] += means[i] - level - rise / 2;
      jumps[i + 1] -= means[i] - level + rise / 2;
      bends[i] += rise / width;
      bends[i + 1] -= rise / width;
    }
    double[] ofJumps = integrated(moments(breaks, jumps, terms + 1));
    double[] ofBends = integrated(integrated(moments(breaks, bends, terms + 2)));
    double[] products = new double[terms];
    Arrays.setAll(products, k -> k == 0 ? level : ofBends[k] - ofJumps[k]);
    return products;
  }

  /** Turns sums over each P_k into sums over its integral from 0, of which there is one fewer. */
  private static double[] integrated(double[] sums) {
    double[] integrated = new double[sums.length - 1];
    Arrays.setAll(integrated, k -> (sums[k + 1] - (k == 0 ? -sums[0] : sums[k - 1])) / (4 * k + 2));
    return integrated;
  }

  /** Σ mass · P_k(2x − 1) for each k below {@code terms}. */
  static double[] moments(double[] x, double[] masses, int terms) {
    double[] moments = new double[terms];
    double[] previous = new double[x.length];
    double[] current = masses.clone();
    for (int k = 0; k < terms; k++) {
      double up = (2.0 * k + 1) / (k + 1);
      double back = (double) k / (k + 1);
      double sum = 0;
      for (int i = 0; i < x.length; i++) {
        double value = current[i];
        sum += value;
        current[i] = up * (2 * x[i] - 1) * value - back * previous[i];
        previous[i] = value;
      }
      moments[k] = sum;
    }
    return moments;
  }

  @Override
  public DoubleUnaryOperator synthesis(double[] coefficients) {
    double[] scaled = new double[coefficients.length];
    Arrays.setAll(scaled, k -> coefficients[k] * Math.sqrt(2 * k + 1));
    return x -> {
      double previous = 0;
      double current = 1;
      double sum = 0;
      for (int k = 0; k < scaled.length; k++) {
        sum += scaled[k] * current;
        double share = 1.0 / (k + 1);
        double next = (2 - share) * (2 * x - 1) * current - (1 - share) * previous;
        previous = current;
        current = next;
      }
      return sum;
    };
  }
}
