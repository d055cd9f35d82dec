package io.wasserwatch.hash;

import java.util.Arrays;

/**
 * Shrivastava and Li's asymmetric hashes for the largest inner product.
 *
 * <p>Stored vectors and queries are padded differently, so that a larger inner product becomes a
 * smaller distance for an ordinary {@link #family()}. The padding comes first, so vectors may still
 * differ in length. Stored vectors must be scaled, all by one factor, to lengths of at most 1.
 */
public enum InnerProductHash {
  /** L2-ALSH, with m = 3, U = 0.83 and r = 2.5. */
  L2(3, 0.83),
  /** Sign-ALSH, with m = 2 and U = 0.75. */
  SIGN(2, 0.75);

  private final int padding;
  private final double shrink;

  InnerProductHash(int padding, double shrink) {
    this.padding = padding;
    this.shrink = shrink;
  }

  /** The hashes to apply to the results of {@link #stored} and {@link #query}. */
  public HashFamily family() {
    return this == L2 ? StableHash.of(2, 2.5) : SimHash.of();
  }

  /** The form in which to hash a stored vector, whose length must be at most 1. */
  public double[] stored(double[] vector) {
    double power = shrink * requireLength(Vectors.norm(vector, 2));
    double[] padded = new double[padding + vector.length];
    for (int i = 0; i < padding; i++) {
      power *= power;
      padded[i] = this == L2 ? power : 0.5 - power;
    }
    for (int i = 0; i < vector.length; i++) {
      padded[padding + i] = shrink * vector[i];
    }
    return padded;
  }

  /** The form in which to hash a query. Only its direction counts. */
  public double[] query(double[] vector) {
    double[] direction = Vectors.direction(vector);
    double filler = this == L2 ? 0.5 : 0;
    double[] padded = new double[padding + vector.length];
    Arrays.setAll(padded, i -> i < padding ? filler : direction[i - padding]);
    return padded;
  }

  /**
   * The chance that one hash gives the same value for a stored vector and a query.
   *
   * @param product their inner product, with the query scaled to length 1
   * @param length the stored vector's length, on which the chance depends a little
   */
  public double collisionProbability(double product, double length) {
    if (!(Math.abs(product) <= requireLength(length) + 1e-9)) {
      throw new IllegalArgumentException(
          "a vector of length " + length + " cannot have the inner product " + product);
    }
    double rest = padding / 4.0 + Math.pow(shrink * length, 2 << padding);
    return family()
        .collisionProbability(
            this == L2
                ? Math.sqrt(1 + rest - 2 * shrink * product)
                : 1 - shrink * product / Math.sqrt(rest));
  }

  private static double requireLength(double length) {
    if (!(length >= 0 && length <= 1 + 1e-9)) {
      throw new IllegalArgumentException(
          "a stored vector's length must be at most 1, not %s; divide them all by the largest"
              .formatted(length));
    }
    return length;
  }
}
