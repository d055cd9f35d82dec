package io.wasserwatch.embedding;

import io.wasserwatch.Internal;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The function's mean on each of N cells, weighted by width^(1/p).
 *
 * <p>For p ≥ 1, Jensen's inequality on each cell shows that it never stretches a distance. Unlike
 * point samples, it cannot step over a narrow spike.
 *
 * <p>Below p = 1 a narrow spike counts for almost nothing, and a mean would blow it up. There each
 * cell gives the median of five values in it, which ignores a spike but carries no guarantee.
 */
public final class Cells implements Embedding<UnitFunction> {
  private static final int MEDIAN_OF = 5;

  private final double[] edges;
  private final double[] weights;
  private final double p;

  private Cells(int count, double p, DoubleUnaryOperator spacing) {
    if (count < 1 || !(p > 0)) {
      throw new IllegalArgumentException("the number of cells and p must be positive");
    }
    this.p = p;
    edges = new double[count + 1];
    Arrays.setAll(edges, i -> spacing.applyAsDouble((double) i / count));
    weights = new double[count];
    Arrays.setAll(weights, i -> StrictMath.pow(width(i), 1 / p));
  }

  /** Cells of one width, for curves under L^p. */
  public static Cells even(int count, double p) {
    return new Cells(count, p, share -> share);
  }

  /** Cells that narrow towards 0 and 1, where an inverse CDF has its tails. */
  public static Cells cosineSpaced(int count, double p) {
    return new Cells(count, p, share -> (1 - StrictMath.cos(Math.PI * share)) / 2);
  }

  /** The spacing that suits the metric's functions. */
  public static Cells of(Metric metric, int count) {
    return metric.isWasserstein() ? cosineSpaced(count, metric.p()) : even(count, metric.p());
  }

  /** The function's mean on each cell, unweighted. */
  @Internal
  public double[] means(UnitFunction function) {
    return function.means(edges);
  }

  /** The unweighted means in a vector that {@link #embed} made. */
  @Internal
  public double[] meansOf(double[] vector) {
    double[] means = new double[weights.length];
    Arrays.setAll(means, i -> vector[i] / weights[i]);
    return means;
  }

  /** The width of one cell. */
  @Internal
  public double width(int cell) {
    return edges[cell + 1] - edges[cell];
  }

  @Override
  public double[] embed(UnitFunction function) {
    return weighted(p >= 1 ? means(function) : medians(function));
  }

  private double[] medians(UnitFunction function) {
    double[] medians = new double[weights.length];
    double[] values = new double[MEDIAN_OF];
    for (int cell = 0; cell < medians.length; cell++) {
      for (int i = 0; i < MEDIAN_OF; i++) {
        values[i] = function.applyAsDouble(edges[cell] + width(cell) * (i + 0.5) / MEDIAN_OF);
      }
      Arrays.sort(values);
      medians[cell] = values[MEDIAN_OF / 2];
    }
    return medians;
  }

  /** The vector of any function on [0, 1], by quadrature unless it is made of straight pieces. */
  double[] embedAny(DoubleUnaryOperator function) {
    return function instanceof UnitFunction pieces
        ? embed(pieces)
        : weighted(Quadrature.of(function, edges).means(edges));
  }

  double[] edges() {
    return edges.clone();
  }

  private double[] weighted(double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= weights[i];
    }
    return vector;
  }

  @Override
  public double p() {
    return p;
  }

  @Override
  public boolean neverStretches() {
    return p >= 1;
  }
}
