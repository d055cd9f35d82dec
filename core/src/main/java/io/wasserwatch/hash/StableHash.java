package io.wasserwatch.hash;

import java.util.Arrays;

/**
 * The p-stable hash of Datar, Immorlica, Indyk and Mirrokni for ℓ^p distance: ⌊a·x / width + b⌋,
 * with p-stable coefficients a and b uniform in [0, 1).
 */
public final class StableHash implements HashFamily {
  private final StableLaw law;
  private final double width;

  private StableHash(StableLaw law, double width) {
    this.law = law;
    this.width = width;
  }

  /** The family for 0 &lt; p ≤ 2. The paper calls the bucket width r. */
  public static StableHash of(double p, double width) {
    if (!(width > 0 && Double.isFinite(width))) {
      throw new IllegalArgumentException("the bucket width must be positive, not " + width);
    }
    return new StableHash(new StableLaw(p), width);
  }

  @Override
  public Hashes draw(int count, long seed) {
    Projections projections = new Projections(law, count, seed);
    double[] shifts = new double[count];
    Arrays.setAll(shifts, hash -> Seeds.uniform(Seeds.mix(seed, hash), -1));
    return vector -> {
      double[] projected = projections.of(vector);
      long[] buckets = new long[count];
      for (int hash = 0; hash < count; hash++) {
        // The cast saturates, so a far-off vector lands in an end bucket and never wraps around.
        buckets[hash] = (long) Math.floor(projected[hash] / width + shifts[hash]);
      }
      return buckets;
    };
  }

  @Override
  public double collisionProbability(double distance) {
    if (!(distance >= 0)) {
      throw new IllegalArgumentException("a distance cannot be " + distance);
    }
    return distance == Double.POSITIVE_INFINITY ? 0 : law.staysWithin(width / Math.abs(distance));
  }
}
