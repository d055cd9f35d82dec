package io.wasserwatch.cli.collisions;

import io.wasserwatch.detect.episode.Labelled;
import io.wasserwatch.embedding.Basis;
import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.embedding.Measure;
import java.util.function.DoubleUnaryOperator;

/** The ways to embed a function that the experiments compare. */
enum Method implements Labelled {
  CHEBYSHEV("Chebyshev", 0x009E73),
  MONTE_CARLO("Monte Carlo", 0xD55E00),
  SOBOL("Sobol", 0x0072B2);

  final String title;
  final int colour;

  Method(String title, int colour) {
    this.title = title;
    this.colour = colour;
  }

  Embedding<DoubleUnaryOperator> embedding(int size, long seed) {
    return switch (this) {
      case CHEBYSHEV -> Basis.chebyshev(0, 1).terms(size);
      case MONTE_CARLO -> Measure.interval(0, 1).monteCarlo(size, 2, seed);
      case SOBOL -> Measure.interval(0, 1).sobol(size, 2, seed);
    };
  }
}
