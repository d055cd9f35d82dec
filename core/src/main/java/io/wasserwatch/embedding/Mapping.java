package io.wasserwatch.embedding;

import java.util.function.Function;

/** An embedding made of its parts. */
record Mapping<F>(Function<F, double[]> coordinates, double p, boolean neverStretches)
    implements Embedding<F> {
  @Override
  public double[] embed(F function) {
    return coordinates.apply(function);
  }
}
