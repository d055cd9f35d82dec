package io.wasserwatch.embedding;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Random;

/** Awkward functions: steps, spikes, jumps and crowded points. */
final class RandomFunctions {
  private RandomFunctions() {}

  static UnitFunction next(Random random) {
    int size = 2 + random.nextInt(random.nextBoolean() ? 6 : 300);
    double[] y = new double[size];
    Arrays.setAll(y, i -> random.nextGaussian() * (random.nextInt(40) == 0 ? 100 : 1));
    if (random.nextBoolean()) {
      return QuantileFunction.of(y);
    }
    double[] x = new double[size];
    for (int i = 1; i < size; i++) {
      double[] steps = {1, 0, 1e-9, random.nextDouble()};
      x[i] = x[i - 1] + steps[i == 1 ? 0 : random.nextInt(steps.length)];
    }
    return Curve.of(x, y);
  }

  static <F> double embeddedDistance(Embedding<? super F> embedding, F f, F g) {
    double[] a = embedding.embed(f);
    double[] b = embedding.embed(g);
    double sum = 0;
    for (int i = 0; i < Math.max(a.length, b.length); i++) {
      double gap = (i < a.length ? a[i] : 0) - (i < b.length ? b[i] : 0);
      sum += Math.pow(Math.abs(gap), embedding.p());
    }
    return Math.pow(sum, 1 / embedding.p());
  }
}
