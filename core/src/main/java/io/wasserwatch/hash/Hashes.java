package io.wasserwatch.hash;

/** Hashes drawn from one {@link HashFamily}. Safe to share between threads. */
@FunctionalInterface
public interface Hashes {
  /** Each hash's value for the vector, which may have any length. */
  long[] of(double[] vector);
}
