package io.wasserwatch.index;

import io.wasserwatch.Internal;
import io.wasserwatch.function.Powers;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Names the stored vectors that may lie within a radius of a given one. {@link FunctionIndex} is
 * the API. Not thread-safe, also for queries.
 *
 * <p>The tables follow from the stored vectors and the recall alone. They are planned anew whenever
 * the index has doubled, so keys lengthen as buckets fill.
 */
@Internal
public final class VectorIndex {
  private static final int PLANNING_PAIRS = 1024;
  private static final int ORIGIN_SAMPLES = 9;

  private final double p;
  private final double radius;
  private final double recall;
  private final UnitHash hash;
  private final List<double[]> vectors = new ArrayList<>();

  private TablePlan plan = TablePlan.SCAN;
  private int plannedSize = 32;
  private @Nullable Tables tables;
  private double[] origin = new double[0];
  private long shuffle;

  public VectorIndex(double p, double radius, double recall) {
    this.p = p;
    this.radius = Require.plannedRadius(radius);
    this.recall = Require.recall(recall);
    this.hash = UnitHash.of(p);
  }

  /** Stores a vector and returns its id: 0 for the first, then 1, and so on. */
  public int add(double[] vector) {
    vectors.add(vector);
    return vectors.size() - 1;
  }

  /**
   * Offers each candidate with an id below {@code limit} once, low ids first within each table. The
   * visitor returns the limit for the rest of the search, so it can narrow or end it.
   */
  public void search(double[] vector, int limit, IntUnaryOperator visitor) {
    bringUpToDate();
    int below = Math.min(limit, vectors.size());
    if (tables != null) {
      tables.search(inRadii(vector), 0, below, visitor);
      return;
    }
    for (int id = 0; id < below; id++) {
      below = Math.min(below, visitor.applyAsInt(id));
    }
  }

  /** Whether a stored vector is further than {@code distance} from the given one. */
  boolean isBeyond(int id, double[] vector, double distance) {
    return Gaps.isBeyond(vectors.get(id), vector, distance, p);
  }

  TablePlan plan() {
    bringUpToDate();
    return plan;
  }

  private void bringUpToDate() {
    int size = vectors.size();
    if (size >= 2 * plannedSize) {
      plannedSize = size;
      plan = TablePlan.derive(hash, recall, size, sampleDistances());
      origin = typicalVector();
      shuffle = Arrays.stream(origin).mapToLong(Double::doubleToLongBits).reduce(size, Seeds::mix);
      tables =
          plan.tables() == 0
              ? null
              : new Tables(hash.draw(plan.hashes() * plan.tables()), plan.hashes(), plan.tables());
    }
    while (tables != null && tables.size() < size) {
      tables.add(inRadii(vectors.get(tables.size())));
    }
  }

  private double[] sampleDistances() {
    double[] distances = new double[Math.min(vectors.size(), PLANNING_PAIRS)];
    for (int i = 0; i < distances.length; i++) {
      double sum = Gaps.powerSum(sample(i, 0), sample(i, 1), radius, p, Double.MAX_VALUE);
      distances[i] = Powers.root(sum, p);
    }
    return distances;
  }

  /** A median, since subtracting a gross outlier would round all other vectors to one. */
  private double[] typicalVector() {
    double[][] samples = new double[ORIGIN_SAMPLES][];
    Arrays.setAll(samples, j -> sample(j, 2));
    double[] typical = new double[samples[0].length];
    double[] column = new double[ORIGIN_SAMPLES];
    for (int i = 0; i < typical.length; i++) {
      for (int j = 0; j < column.length; j++) {
        column[j] = Gaps.at(samples[j], i);
      }
      Arrays.sort(column);
      typical[i] = column[column.length / 2];
    }
    return typical;
  }

  private double[] sample(int seed, int draw) {
    return vectors.get(Math.floorMod(Seeds.mix(seed, draw), vectors.size()));
  }

  /**
   * The vector as seen from the origin, which takes out an offset that all vectors share.
   *
   * <p>All indexes share one draw of hashes, and a draw is unlucky in some directions: it found 92%
   * of pairs that differ in their last cell, for a recall of 99%. So each index rotates and flips
   * the coordinates in its own way, which keeps distances and acts as a new draw at no cost.
   */
  private double[] inRadii(double[] vector) {
    double[] scaled = new double[Math.max(vector.length, origin.length)];
    int turn = Math.floorMod(Seeds.mix(shuffle, 0), origin.length);
    for (int i = 0; i < scaled.length; i++) {
      int from = i < origin.length ? (i + turn) % origin.length : i;
      double sign = (shuffle >>> i & 1) == 0 ? 1 : -1;
      scaled[i] = sign * (Gaps.at(vector, from) - Gaps.at(origin, from)) / radius;
    }
    return scaled;
  }
}
