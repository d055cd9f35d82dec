package io.wasserwatch.hash;

import java.util.Arrays;

/**
 * Dot products with random p-stable vectors of unlimited length.
 *
 * <p>A coefficient follows from (seed, hash, index) alone, and is drawn when a vector first reaches
 * its index, so machines that see vectors in different orders still agree.
 */
final class Projections {
  private final StableLaw law;
  private final int count;
  private final long seed;

  /** Transposed, {@code [index][hash]}: the inner loop then runs over hashes and vectorises. */
  private volatile double[][] coefficients = new double[0][];

  Projections(StableLaw law, int count, long seed) {
    if (count < 1) {
      throw new IllegalArgumentException("the number of hashes must be positive, not " + count);
    }
    this.law = law;
    this.count = count;
    this.seed = seed;
  }

  double[] of(double[] vector) {
    double[][] rows = coefficients.length >= vector.length ? coefficients : grow(vector.length);
    double[] sums = new double[count];
    for (int index = 0; index < vector.length; index++) {
      double[] row = rows[index];
      double coordinate = vector[index];
      for (int hash = 0; hash < sums.length; hash++) {
        sums[hash] += row[hash] * coordinate;
      }
    }
    return sums;
  }

  private synchronized double[][] grow(int length) {
    int known = coefficients.length;
    double[][] rows = Arrays.copyOf(coefficients, Math.max(known, length));
    for (int index = known; index < length; index++) {
      rows[index] = new double[count];
      for (int hash = 0; hash < count; hash++) {
        rows[index][hash] = law.sample(Seeds.mix(Seeds.mix(seed, hash), index));
      }
    }
    coefficients = rows;
    return rows;
  }
}
