package io.wasserwatch.index;

import io.wasserwatch.Internal;
import java.util.Arrays;
import java.util.List;

/**
 * Rules out pairs of short vectors by a lower bound on their distance, with SIMD instructions. It
 * misses no near pair. Not thread-safe.
 *
 * <p>Coordinates are rounded to a grid, and kept modulo 2^16 in columns, which the JIT goes through
 * 16 or 32 at a time. A near pair's distance is exact in that arithmetic. One far pair in 32 looks
 * near, and is caught when the vectors themselves are compared.
 */
@Internal
public final class LowerBoundFilter {
  public static final int DIMENSIONS = 16;

  /** After many short runs, the JIT would compile the loops with narrow vectors for good. */
  private static final int SHORTEST_RUN = 256;

  /** A pair passes if its distance on the grid, or under p = 2 its square, fits this many bits. */
  private static final int BITS = 11;

  private static final int LARGEST = (1 << BITS) - 1;

  private final boolean euclidean;

  /** Below p = 2 the bound is the sum of the absolute gaps over this, which takes no powers. */
  private final double shrink;

  /** Rounding two vectors moves them apart by at most this many steps of the grid. */
  private final double slack;

  private final double step;

  /** One vector after the other. */
  private final double[] rows;

  /** {@code [coordinate][id]}. After the coordinates come the squared lengths. */
  private final char[][] columns;

  /** For each id, its distance on the grid, and then whether it passes. */
  private final char[] passing;

  private final char[] zeros;
  private final char[] place = new char[DIMENSIONS + 1];
  private double rounding;
  private long pairsChecked;

  /** Takes two ids, and says whether to go on. */
  public interface Pairs {
    boolean visit(int one, int other);
  }

  /** Takes at least one vector of that many coordinates, and p ≥ 1. */
  public LowerBoundFilter(List<double[]> vectors, double p, double radius) {
    euclidean = p == 2;
    shrink = euclidean ? 1 : StrictMath.pow(DIMENSIONS, 1 - 1 / p);
    slack = euclidean ? Math.sqrt(DIMENSIONS) : DIMENSIONS;
    step = shrink * radius / (0.99 * (euclidean ? Math.sqrt(LARGEST) : LARGEST) - slack);

    rows = new double[vectors.size() * DIMENSIONS];
    passing = new char[vectors.size() + SHORTEST_RUN];
    zeros = new char[passing.length];
    columns = new char[DIMENSIONS + 1][passing.length];
    for (int id = 0; id < vectors.size(); id++) {
      double[] vector = vectors.get(id);
      rounding = Math.max(rounding, Gaps.rounding(vectors.get(id)));
      System.arraycopy(vector, 0, rows, id * DIMENSIONS, DIMENSIONS);
      putOnGrid(vector, place);
      for (int column = 0; column <= DIMENSIONS; column++) {
        columns[column][id] = place[column];
      }
    }
  }

  public long pairsChecked() {
    return pairsChecked;
  }

  /**
   * Visits a stored vector with each in a range of ids that may be within a distance, at most the
   * radius. Returns false if the visitor ended that.
   */
  public boolean visit(int id, double distance, int from, int to, Pairs pairs) {
    for (int column = 0; column <= DIMENSIONS; column++) {
      place[column] = columns[column][id];
    }
    double reach = distance + rounding;
    measure(place, reach, from, to);
    for (int other = next(from, to); other < to; other = next(other + 1, to)) {
      if (isWithin(rows, id * DIMENSIONS, other, reach) && !pairs.visit(id, other)) {
        return false;
      }
    }
    return true;
  }

  private void measure(char[] own, double reach, int from, int wanted) {
    pairsChecked += wanted - from;
    int to = Math.max(wanted, from + SHORTEST_RUN);
    double steps = reach * shrink / step + slack;
    double bound = euclidean ? steps * steps : steps;
    char[] out = passing;
    if (!(bound <= LARGEST)) {
      Arrays.fill(out, from, to, (char) 1);
      return;
    }
    char headStart = (char) (LARGEST - (int) bound);
    if (euclidean) {
      GridDistances.squared(own, columns, headStart, out, from, to);
    } else {
      GridDistances.absolute(own, columns, headStart, out, from, to);
    }
    for (int i = from; i < to; i++) {
      out[i] = (char) (((out[i] >> BITS) - 1) & 0x8000);
    }
  }

  /** The first place that passes, or {@code to}. The JDK compares many at a time. */
  private int next(int from, int to) {
    int offset = Arrays.mismatch(passing, from, to, zeros, from, to);
    return offset < 0 ? to : from + offset;
  }

  private boolean isWithin(double[] vector, int start, int id, double reach) {
    double scale = 1 / (reach * shrink);
    double sum = 0;
    for (int column = 0; column < DIMENSIONS; column++) {
      double gap = (vector[start + column] - rows[id * DIMENSIONS + column]) * scale;
      sum += euclidean ? gap * gap : Math.abs(gap);
    }
    return !(sum > 1 + 1e-6);
  }

  /** The vector in steps of the grid, and then its squared length. */
  private void putOnGrid(double[] vector, char[] onGrid) {
    double scale = 1 / step;
    int squares = 0;
    for (int column = 0; column < DIMENSIONS; column++) {
      onGrid[column] = (char) (long) Math.rint(vector[column] * scale);
      squares += onGrid[column] * onGrid[column];
    }
    onGrid[DIMENSIONS] = (char) squares;
  }
}
