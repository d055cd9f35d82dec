package io.wasserwatch.cli.collisions;

import io.wasserwatch.embedding.Basis;
import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.embedding.Measure;
import java.util.function.DoubleUnaryOperator;

/** The ways to embed a function that the experiments compare. */
enum Method {
  CHEBYSHEV("chebyshev", "Chebyshev"),
  MONTE_CARLO("monte-carlo", "Monte Carlo"),
  SOBOL("sobol", "Sobol");

  final String word;
  final String title;

  Method(String word, String title) {
    this.word = word;
    this.title = title;
  }

  Embedding<DoubleUnaryOperator> embedding(int size, long seed) {
    return switch (this) {
      case CHEBYSHEV -> Basis.chebyshev(0, 1).terms(size);
      case MONTE_CARLO -> Measure.interval(0, 1).monteCarlo(size, 2, seed);
      case SOBOL -> Measure.interval(0, 1).sobol(size, 2, seed);
    };
  }
}
