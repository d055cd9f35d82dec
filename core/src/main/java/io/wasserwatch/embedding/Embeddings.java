package io.wasserwatch.embedding;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The embeddings that have a name, each of 64 coordinates. */
public final class Embeddings {
  private static final int SIZE = 64;
  private static final long SEED = 0x5A3B1E5L;

  private Embeddings() {}

  /** The words that {@link #named} knows, the default first. */
  public static List<String> names() {
    return List.of("cells", "chebyshev", "legendre", "haar", "monte-carlo", "sobol");
  }

  /**
   * The embedding that a word stands for, fitted to the metric and the same on every machine.
   *
   * @throws IllegalArgumentException with the reason and the cure, if the word is unknown or the
   *     embedding cannot keep the metric's distances
   */
  public static Embedding<? super UnitFunction> named(String word, Metric metric) {
    return switch (word) {
      case "cells" -> Cells.of(metric, SIZE);
      case "chebyshev" -> basis(Basis.chebyshev(0, 1), word, metric);
      case "legendre" -> basis(Basis.legendre(0, 1), word, metric);
      case "haar" -> basis(Basis.haar(0, 1), word, metric);
      case "monte-carlo" -> Measure.interval(0, 1).monteCarlo(SIZE, metric.p(), SEED);
      case "sobol" -> Measure.interval(0, 1).sobol(SIZE, metric.p(), SEED);
      default ->
          throw new IllegalArgumentException(
              "there is no embedding '%s'; use one of %s"
                  .formatted(word, String.join(", ", names())));
    };
  }

  private static Embedding<DoubleUnaryOperator> basis(Basis basis, String word, Metric metric) {
    if (metric.p() != 2) {
      throw new IllegalArgumentException(
          ("the %s embedding cannot measure %s: an orthonormal basis keeps distances only for"
                  + " p = 2; use the embedding cells, monte-carlo or sobol, or the metric %s")
              .formatted(word, metric, metric.isWasserstein() ? "w2" : "l2"));
    }
    return basis.terms(SIZE);
  }
}
