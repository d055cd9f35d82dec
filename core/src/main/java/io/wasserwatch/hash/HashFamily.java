package io.wasserwatch.hash;

/** A family of random hashes under which close vectors collide more often than distant ones. */
public interface HashFamily {
  /** The first {@code count} hashes that the seed stands for, the same on every machine. */
  Hashes draw(int count, long seed);

  /** The chance that one hash gives the same value for two vectors this far apart. */
  double collisionProbability(double distance);
}
