package io.wasserwatch.index;

import java.util.Arrays;

/**
 * The {@link LowerBoundFilter}'s distances from one place to many, modulo 2^16. The loops are
 * short, as Java 17 vectorises no others.
 */
final class GridDistances {
  private GridDistances() {}

  /** Sets {@code out} to a start plus |x|² + |y|² − 2 x·y. The squared lengths come last. */
  static void squared(char[] place, char[][] columns, char start, char[] out, int from, int to) {
    int sums = place.length - 1;
    char[] lengths = columns[sums];
    char own = (char) (start + place[sums]);
    for (int i = from; i < to; i++) {
      out[i] = (char) (own + lengths[i]);
    }
    for (int first = 0; first < sums; first += 4) {
      addProducts(place, columns, first, out, from, to);
    }
  }

  private static void addProducts(
      char[] place, char[][] columns, int first, char[] out, int from, int to) {
    char[] a = columns[first];
    char[] b = columns[first + 1];
    char[] c = columns[first + 2];
    char[] d = columns[first + 3];
    char byA = (char) (-2 * place[first]);
    char byB = (char) (-2 * place[first + 1]);
    char byC = (char) (-2 * place[first + 2]);
    char byD = (char) (-2 * place[first + 3]);
    for (int i = from; i < to; i++) {
      out[i] = (char) (out[i] + a[i] * byA + b[i] * byB + c[i] * byC + d[i] * byD);
    }
  }

  /** Sets {@code out} to a start plus Σ |x − y|. */
  static void absolute(char[] place, char[][] columns, char start, char[] out, int from, int to) {
    Arrays.fill(out, from, to, start);
    for (int column = 0; column < place.length - 1; column++) {
      char[] others = columns[column];
      char own = place[column];
      for (int i = from; i < to; i++) {
        out[i] = (char) (out[i] + Math.abs((short) (others[i] - own)));
      }
    }
  }
}
