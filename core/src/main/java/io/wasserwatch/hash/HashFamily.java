package io.wasserwatch.hash;

/** A family of random hashes under which close vectors collide more often than distant ones. */
public sealed interface HashFamily permits StableHash, SimHash {
  /** The first {@code count} hashes that the seed stands for, the same on every machine. */
  Hashes draw(int count, long seed);

  /** The distance that the family is sensitive to. A shorter vector is padded with zeros. */
  double distance(double[] a, double[] b);

  /** The chance that one hash gives the same value for two vectors this far apart. */
  double collisionProbability(double distance);
}
