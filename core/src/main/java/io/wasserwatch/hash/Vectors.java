package io.wasserwatch.hash;

import java.util.Arrays;

/** Norms that neither overflow nor underflow on the way. */
final class Vectors {
  private Vectors() {}

  static double norm(double[] vector, double p) {
    double largest = 0;
    for (double coordinate : vector) {
      largest = Math.max(largest, Math.abs(coordinate));
    }
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double coordinate : vector) {
      double share = Math.abs(coordinate) / largest;
      sum += p == 2 ? share * share : p == 1 ? share : Math.pow(share, p);
    }
    return largest * (p == 2 ? Math.sqrt(sum) : Math.pow(sum, 1 / p));
  }

  /** The vector scaled to length 1. */
  static double[] direction(double[] vector) {
    double length = norm(vector, 2);
    if (length == 0) {
      throw new IllegalArgumentException("a vector of zeros has no direction");
    }
    return Arrays.stream(vector).map(coordinate -> coordinate / length).toArray();
  }
}
