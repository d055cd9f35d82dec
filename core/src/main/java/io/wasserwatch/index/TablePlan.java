package io.wasserwatch.index;

import java.util.Arrays;

/**
 * The shape of a set of hash tables, for vectors scaled so that the radius is 1.
 *
 * <p>A pair at the radius collides under one hash with chance q, so it shares a key in at least one
 * table with chance 1 − (1 − q^hashes)^tables. For each key length that fixes the number of tables;
 * the plan is the one that is cheapest on the data. With no tables, every vector is a candidate.
 *
 * @param hashes the hashes that make one table's key
 */
record TablePlan(int hashes, int tables) {
  static final TablePlan SCAN = new TablePlan(0, 0);

  private static final int[] KEY_LENGTHS = {1, 2, 3, 4, 6, 8, 10, 12, 14, 16};
  private static final int MAX_TABLES = 128;

  /* Costs in units of one projection. A candidate and a table each cost a cache miss or two. */
  private static final double CANDIDATE_COST = 2.5;
  private static final double TABLE_COST = 3;

  /**
   * The cheapest plan that reaches the recall.
   *
   * @param distances a sample of the distances between stored vectors, in radii
   */
  static TablePlan derive(UnitHash hash, double recall, int size, double[] distances) {
    // Candidates within the radius are answers under any plan; only the others are waste.
    double[] collisions =
        Arrays.stream(distances).filter(d -> d > 1).map(hash::roughCollisionProbability).toArray();
    double costOfShare = CANDIDATE_COST * size / Math.max(1, distances.length);
    TablePlan best = SCAN;
    double lowest = costOfShare * collisions.length;
    for (int hashes : KEY_LENGTHS) {
      double tables =
          Math.ceil(Math.log1p(-recall) / Math.log1p(-Math.pow(hash.atRadius(), hashes)));
      double cost = 2 * tables * (hashes + TABLE_COST); // Once to store and once to ask.
      if (tables > MAX_TABLES || cost >= lowest) {
        break;
      }
      for (double collision : collisions) {
        cost += costOfShare * Math.min(1, tables * Math.pow(collision, hashes));
      }
      if (cost < lowest) {
        lowest = cost;
        best = new TablePlan(hashes, Math.max(1, (int) tables));
      }
    }
    return best;
  }
}
