package io.wasserwatch.index;

import io.wasserwatch.Internal;
import io.wasserwatch.function.Powers;
import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.Seeds;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the pairs of short vectors within a radius, by joining them on p-stable hash keys. Each
 * table is built, joined and dropped in turn, so memory does not grow with their number.
 *
 * <p>A pair at the radius collides under one hash with chance q, so it shares a key of k hashes in
 * one of L tables with chance 1 − (1 − q^k)^L. For each k that fixes L, and the cheapest k on a
 * sample of the distances is taken.
 */
@Internal
public final class HashJoin {
  /* Costs in nanoseconds, measured on 100,000 vectors of 16 coordinates, which miss the cache. */
  private static final double HASH_COST = 14;
  private static final double TABLE_COST = 140;
  private static final double PAIR_COST = 16;

  private static final int LONGEST_KEY = 32;
  private static final int SAMPLED_PAIRS = 8_192;

  /** The tables whose keys are worked out in one pass over the vectors. */
  private static final int TABLES_IN_PASS = 16;

  /** The vectors in radii, as seen from the first. */
  private final double[][] rows;

  private final double p;
  private final double limit;
  private final UnitHash hash;
  private int keyLength;
  private int tables;
  private double cost = Double.POSITIVE_INFINITY;
  private long pairsChecked;

  /** Plans the tables. The plan depends on the order of the vectors. */
  public HashJoin(List<double[]> vectors, double p, double radius, double recall) {
    this.p = p;
    hash = UnitHash.of(p);
    double[] origin = vectors.get(0);
    limit = Powers.of(1 + 1e-6 + 2 * Gaps.rounding(origin) / radius, p);
    rows = new double[vectors.size()][origin.length];
    for (int id = 0; id < rows.length; id++) {
      double[] vector = vectors.get(id);
      Arrays.setAll(rows[id], i -> (vector[i] - origin[i]) / radius);
    }
    double[] collisions = new double[SAMPLED_PAIRS];
    Arrays.setAll(collisions, i -> hash.roughCollisionProbability(Math.max(1, sampledDistance(i))));
    for (int k = 4; k <= LONGEST_KEY; k += 2) {
      int length = k;
      double needed = Math.ceil(Math.log1p(-recall) / Math.log1p(-Math.pow(hash.atRadius(), k)));
      double share =
          Arrays.stream(collisions).map(chance -> Math.pow(chance, length)).sum() / SAMPLED_PAIRS;
      double each = needed * (k * HASH_COST + TABLE_COST + PAIR_COST * share * rows.length / 2);
      if (each < cost) {
        cost = each;
        keyLength = k;
        tables = (int) needed;
      }
    }
  }

  private double sampledDistance(int sample) {
    int one = Math.floorMod(Seeds.mix(sample, 0), rows.length);
    int other = (one + 1 + Math.floorMod(Seeds.mix(sample, 1), rows.length - 1)) % rows.length;
    return Powers.root(Gaps.powerSum(rows[one], rows[other], 1, p, Double.MAX_VALUE), p);
  }

  /** The estimated nanoseconds for each vector. */
  public double cost() {
    return cost;
  }

  public long pairsChecked() {
    return pairsChecked;
  }

  /**
   * Visits the near pairs, each once for every table in which it collides. Returns false if the
   * visitor ended that.
   */
  public boolean visit(long seed, LowerBoundFilter.Pairs pairs) {
    int[][] keys = new int[TABLES_IN_PASS][rows.length];
    for (int first = 0; first < tables; first += TABLES_IN_PASS) {
      int count = Math.min(TABLES_IN_PASS, tables - first);
      Hashes hashes = hash.draw(count * keyLength, Seeds.mix(seed, first));
      for (int id = 0; id < rows.length; id++) {
        long[] values = hashes.of(rows[id]);
        for (int table = 0; table < count; table++) {
          keys[table][id] = Tables.key(values, table, keyLength);
        }
      }
      for (int table = 0; table < count; table++) {
        if (!joinOn(keys[table], pairs)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean joinOn(int[] keys, LowerBoundFilter.Pairs pairs) {
    int mask = 2 * Integer.highestOneBit(keys.length) - 1;
    // A counting sort by the keys' low bits brings each bucket together.
    int[] ends = new int[mask + 2];
    for (int key : keys) {
      ends[(key & mask) + 1]++;
    }
    for (int slot = 0; slot <= mask; slot++) {
      ends[slot + 1] += ends[slot];
    }
    long[] sorted = new long[keys.length];
    for (int id = 0; id < keys.length; id++) {
      sorted[ends[keys[id] & mask]++] = (long) keys[id] << Integer.SIZE | id;
    }
    for (int one = 1; one < sorted.length; one++) {
      int key = (int) (sorted[one] >> Integer.SIZE);
      for (int other = one - 1;
          other >= 0 && ((sorted[other] >> Integer.SIZE ^ key) & mask) == 0;
          other--) {
        if (sorted[other] >> Integer.SIZE == key
            && isNear((int) sorted[one], (int) sorted[other])
            && !pairs.visit((int) sorted[one], (int) sorted[other])) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isNear(int one, int other) {
    pairsChecked++;
    return Gaps.powerSum(rows[one], rows[other], 1, p, limit) <= limit;
  }
}
