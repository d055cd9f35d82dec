package io.wasserwatch.embedding;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A user's basis, whose coefficients are found by quadrature. */
final class GivenElements implements Elements {
  private static final int CHECKED = 6;

  private final Interval interval;
  private final IntFunction<DoubleUnaryOperator> elements;

  GivenElements(Interval interval, IntFunction<DoubleUnaryOperator> elements) {
    this.interval = interval;
    this.elements = elements;
    for (int i = 0; i < CHECKED; i++) {
      for (int j = 0; j <= i; j++) {
        double product = product(element(i), element(j), panels(CHECKED));
        if (Math.abs(product - (i == j ? 1 : 0)) > 1e-4) {
          throw new IllegalArgumentException(
              "the basis is not orthonormal: elements %d and %d have the inner product %s"
                  .formatted(j, i, (float) product));
        }
      }
    }
  }

  @Override
  public Function<DoubleUnaryOperator, double[]> analysis(int terms) {
    List<DoubleUnaryOperator> first = first(terms);
    double[] panels = panels(terms);
    return f -> {
      double[] edges = Basis.withBreaks(panels, f);
      return first.stream().mapToDouble(element -> product(f, element, edges)).toArray();
    };
  }

  @Override
  public DoubleUnaryOperator synthesis(double[] coefficients) {
    List<DoubleUnaryOperator> first = first(coefficients.length);
    return x -> {
      double sum = 0;
      for (int k = 0; k < coefficients.length; k++) {
        sum += coefficients[k] * first.get(k).applyAsDouble(x);
      }
      return sum;
    };
  }

  @Override
  public double[] panels(int terms) {
    return Cells.even(Elements.powerOfTwo(Math.max(32, terms / 2)), 2).edges();
  }

  private List<DoubleUnaryOperator> first(int terms) {
    return IntStream.range(0, terms).mapToObj(this::element).toList();
  }

  private DoubleUnaryOperator element(int k) {
    double scale = Math.sqrt(interval.length());
    return interval.toUnit(elements.apply(k)).andThen(value -> scale * value);
  }

  private static double product(DoubleUnaryOperator f, DoubleUnaryOperator g, double[] edges) {
    return Quadrature.of(x -> f.applyAsDouble(x) * g.applyAsDouble(x), edges).integral();
  }
}
