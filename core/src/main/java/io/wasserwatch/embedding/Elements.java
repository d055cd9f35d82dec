package io.wasserwatch.embedding;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** The elements of an orthonormal basis of L2 on [0, 1]. */
interface Elements {
  /** Prepares to find functions' first coefficients. */
  Function<DoubleUnaryOperator, double[]> analysis(int terms);

  /** The sum of the elements, each times its coefficient, for x strictly between 0 and 1. */
  DoubleUnaryOperator synthesis(double[] coefficients);

  /** Edges between which a Gauss rule can follow the first elements. */
  default double[] panels(int terms) {
    return Cells.cosineSpaced(Math.max(32, terms / 2), 2).edges();
  }

  /** The least power of two that is at least {@code count}. */
  static int powerOfTwo(int count) {
    return Integer.highestOneBit(2 * count - 1);
  }
}
