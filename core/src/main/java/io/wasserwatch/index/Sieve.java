package io.wasserwatch.index;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds many vectors against all stored ones, by a lower bound on their distances, and misses
 * nothing. Not thread-safe.
 *
 * <p>Each vector is shortened to {@value #SUMS} sums of neighbouring coordinates, weighted so that
 * by Hölder's inequality no distance is stretched. The stored sums are columns of floats, which the
 * JIT goes through with vector instructions. They come in tiles that fit the first cache, and all
 * searches pass one tile before the next is fetched.
 */
final class Sieve {
  private static final int SUMS = 16;
  private static final int TILE = 512;
  private static final float[] ZEROS = new float[TILE];

  /** In radii. Clamping never stretches either, and keeps the floats' rounding below the slack. */
  private static final double FURTHEST = 32;

  private static final double SLACK = 0.02;

  private final boolean euclidean;
  private final double[] origin;
  private final int block;
  private final double radius;
  private final double unit;

  /** {@code [tile][sum][id in the tile]}. After the sums come their squared lengths. */
  private final float[][][] tiles;

  /** For each id of one tile, how far it stays within the bound; 0 if it does not. */
  private final float[] room;

  private long sieved;

  /** A search's sums, and its reach in the terms in which their gaps are added up. */
  private final class Probe {
    final float[] sums;
    final float bound;

    Probe(double[] vector, double reach) {
      double radii = (reach + VectorIndex.rounding(vector)) / radius;
      sums = sums(vector);
      bound = (float) Math.min(1e30, (euclidean ? radii * radii : radii) + SLACK);
    }
  }

  /**
   * Takes p ≥ 1.
   *
   * @param origin a point near the vectors. Coordinates past its end are left out.
   */
  Sieve(List<double[]> vectors, double[] origin, double p, double radius) {
    this.origin = origin;
    euclidean = p == 2;
    block = (origin.length + SUMS - 1) / SUMS;
    // Below p = 2 the bound is the sum of the absolute gaps, which takes no powers.
    double shrink = StrictMath.pow(euclidean ? block : block * SUMS, 1 - 1 / p);
    this.radius = radius;
    unit = shrink * radius;
    room = new float[Math.min(TILE, vectors.size())];
    tiles = new float[(vectors.size() + TILE - 1) / TILE][SUMS + 1][room.length];
    for (int id = 0; id < vectors.size(); id++) {
      float[] sums = sums(vectors.get(id));
      for (int column = 0; column < sums.length; column++) {
        tiles[id / TILE][column][id % TILE] = sums[column];
      }
    }
  }

  /** The pairs that searches have gone through. */
  long sieved() {
    return sieved;
  }

  /** Offers each search, in rising order, the ids below its limit that may be within its reach. */
  void run(List<? extends FixedIndex.Search> searches) {
    List<Probe> probes =
        searches.stream().map(one -> new Probe(one.vector(), one.reach())).toList();
    boolean open = true;
    for (int tile = 0; tile < tiles.length && open; tile++) {
      open = false;
      for (int i = 0; i < searches.size(); i++) {
        open |= pass(searches.get(i), probes.get(i), tile);
      }
    }
  }

  /** The share of one tile that passes, seen from a vector. The first tile must be full. */
  double shareThatPasses(double[] vector) {
    measure(new Probe(vector, radius), tiles[0], TILE);
    return IntStream.range(0, TILE).filter(i -> room[i] > 0).count() / (double) TILE;
  }

  /** Takes one search through one tile, and says whether it wants more. */
  private boolean pass(FixedIndex.Search search, Probe probe, int tile) {
    int first = tile * TILE;
    int count = Math.min(TILE, search.limit() - first);
    if (count <= 0) {
      return false;
    }
    measure(probe, tiles[tile], count);
    sieved += count;
    for (int i = next(0, count); i < count && first + i < search.limit(); i = next(i + 1, count)) {
      search.offer(first + i);
    }
    return true;
  }

  private void measure(Probe own, float[][] columns, int count) {
    if (euclidean) {
      takeSquares(own, columns, room, count);
    } else {
      takeGaps(own, columns, room, count);
    }
    float[] left = room;
    for (int i = 0; i < count; i++) {
      left[i] += Math.abs(left[i]);
    }
  }

  /** As |x|² + |y|² − 2 x·y: Java 17 vectorises only short loops, which run eight times as fast. */
  private static void takeSquares(Probe own, float[][] columns, float[] left, int count) {
    float[] lengths = columns[SUMS];
    float start = own.bound - own.sums[SUMS];
    for (int i = 0; i < count; i++) {
      left[i] = start - lengths[i];
    }
    for (int first = 0; first < SUMS; first += 4) {
      addProducts(own.sums, columns, first, left, count);
    }
  }

  private static void addProducts(
      float[] own, float[][] columns, int first, float[] left, int count) {
    float[] a = columns[first];
    float[] b = columns[first + 1];
    float[] c = columns[first + 2];
    float[] d = columns[first + 3];
    float byA = 2 * own[first];
    float byB = 2 * own[first + 1];
    float byC = 2 * own[first + 2];
    float byD = 2 * own[first + 3];
    for (int i = 0; i < count; i++) {
      left[i] += (a[i] * byA + b[i] * byB) + (c[i] * byC + d[i] * byD);
    }
  }

  private static void takeGaps(Probe own, float[][] columns, float[] left, int count) {
    Arrays.fill(left, 0, count, own.bound);
    for (int column = 0; column < SUMS; column++) {
      float[] sums = columns[column];
      float sum = own.sums[column];
      for (int i = 0; i < count; i++) {
        left[i] -= Math.abs(sums[i] - sum);
      }
    }
  }

  /** The first place with room left, or {@code to}. The JDK compares many floats at a time. */
  private int next(int from, int to) {
    int offset = Arrays.mismatch(room, from, to, ZEROS, from, to);
    return offset < 0 ? to : from + offset;
  }

  /** The sums in radii, and then their squared length. */
  private float[] sums(double[] vector) {
    float[] sums = new float[SUMS + 1];
    double squares = 0;
    for (int column = 0; column < SUMS; column++) {
      double sum = 0;
      for (int i = column * block, end = Math.min(origin.length, i + block); i < end; i++) {
        sum += VectorIndex.at(vector, i) - origin[i];
      }
      sums[column] = (float) Math.max(-FURTHEST, Math.min(FURTHEST, sum / unit));
      squares += (double) sums[column] * sums[column];
    }
    sums[SUMS] = (float) squares;
    return sums;
  }
}
