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
    double[] wasted = Arrays.stream(distances).filter(d -> d > 1).toArray();
    double far = (double) size * wasted.length / Math.max(1, distances.length);
    TablePlan best = SCAN;
    double lowest = SCAN.cost(hash, far, wasted);
    for (int hashes : KEY_LENGTHS) {
      double tables =
          Math.ceil(Math.log1p(-recall) / Math.log1p(-Math.pow(hash.atRadius(), hashes)));
      TablePlan plan = new TablePlan(hashes, Math.max(1, (int) tables));
      if (tables > MAX_TABLES || plan.costOfKeys() >= lowest) {
        break;
      }
      double cost = plan.cost(hash, far, wasted);
      if (cost < lowest) {
        lowest = cost;
        best = plan;
      }
    }
    return best;
  }

  /** The cost of storing and asking for one vector, among others at about these distances. */
  double cost(UnitHash hash, double others, double[] distances) {
    double offered = 0;
    for (double distance : distances) {
      double collision = hash.roughCollisionProbability(Math.max(1, distance));
      offered += tables == 0 ? 1 : Math.min(1, tables * Math.pow(collision, hashes));
    }
    return costOfKeys() + CANDIDATE_COST * others * offered / Math.max(1, distances.length);
  }

  private double costOfKeys() {
    return 2 * tables * (hashes + TABLE_COST); // Once to store and once to ask.
  }
}
