package io.wasserwatch.index;

import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Internal: names the stored vectors that may lie within a radius of a given one. {@link
 * FunctionIndex} is the API. Not thread-safe, also for queries.
 *
 * <p>The tables follow from the stored vectors and the recall alone. They are planned anew whenever
 * the index has doubled, so keys lengthen as buckets fill.
 */
public final class VectorIndex {
  private static final int PLANNING_PAIRS = 1024;

  private final double p;
  private final double radius;
  private final double recall;
  private final UnitHash hash;
  private final List<double[]> vectors = new ArrayList<>();

  private TablePlan plan = TablePlan.SCAN;
  private int plannedSize = 32;
  private HashTable[] tables = new HashTable[0];
  private int filed;

  /** The query in which each id was last offered, so that no query offers one twice. */
  private int[] offeredIn = new int[0];

  private int query;

  public VectorIndex(double p, double radius, double recall) {
    if (!(radius > 0 && Double.isFinite(radius))) {
      throw new IllegalArgumentException("the radius must be positive, not " + radius);
    }
    if (!(recall > 0 && recall < 1)) {
      throw new IllegalArgumentException("the recall must be between 0 and 1, not " + recall);
    }
    this.p = p;
    this.radius = radius;
    this.recall = recall;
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
    if (tables.length == 0) {
      for (int id = 0; id < below; id++) {
        below = Math.min(below, visitor.applyAsInt(id));
      }
      return;
    }
    if (++query == Integer.MAX_VALUE) {
      Arrays.fill(offeredIn, 0);
      query = 1;
    }
    int[] keys = keysOf(vector);
    for (int t = 0; t < tables.length; t++) {
      HashTable table = tables[t];
      for (int id = table.first(keys[t]); id != HashTable.END && id < below; id = table.next(id)) {
        if (offeredIn[id] != query) {
          offeredIn[id] = query;
          below = Math.min(below, visitor.applyAsInt(id));
        }
      }
    }
  }

  /** Whether a stored vector is further than {@code distance} from the given one. */
  public boolean isBeyond(int id, double[] vector, double distance) {
    // The margin keeps rounding in the coordinates from turning away a pair right at the distance.
    return scaledPowerSum(vectors.get(id), vector, distance, 1 + 1e-6) > 1 + 1e-6;
  }

  /** Σ |(a − b) / unit|^p, or any partial sum above {@code enough}. */
  private double scaledPowerSum(double[] a, double[] b, double unit, double enough) {
    double scale = 1 / unit;
    double sum = 0;
    for (int i = 0, length = Math.max(a.length, b.length); i < length && sum <= enough; i++) {
      double gap = Math.abs((i < a.length ? a[i] : 0) - (i < b.length ? b[i] : 0)) * scale;
      sum += p == 2 ? gap * gap : p == 1 ? gap : Math.pow(gap, p);
    }
    return sum;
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
      tables = new HashTable[plan.tables()];
      Arrays.setAll(tables, t -> new HashTable());
      filed = 0;
    }
    if (tables.length == 0) {
      return;
    }
    if (offeredIn.length < size) {
      offeredIn = Arrays.copyOf(offeredIn, 2 * plannedSize);
    }
    for (; filed < size; filed++) {
      int[] keys = keysOf(vectors.get(filed));
      for (int t = 0; t < tables.length; t++) {
        tables[t].add(keys[t], filed);
      }
    }
  }

  private double[] sampleDistances() {
    int size = vectors.size();
    double[] distances = new double[Math.min(size, PLANNING_PAIRS)];
    for (int i = 0; i < distances.length; i++) {
      double[] a = vectors.get(Math.floorMod(Seeds.mix(i, 0), size));
      double[] b = vectors.get(Math.floorMod(Seeds.mix(i, 1), size));
      distances[i] = Math.pow(scaledPowerSum(a, b, radius, Double.MAX_VALUE), 1 / p);
    }
    return distances;
  }

  /** One key for each table. The first stored vector is the origin, which takes offsets out. */
  private int[] keysOf(double[] vector) {
    double[] origin = vectors.get(0);
    double[] scaled = Arrays.copyOf(vector, Math.max(vector.length, origin.length));
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = (scaled[i] - (i < origin.length ? origin[i] : 0)) / radius;
    }
    long[] buckets = hash.draw(plan.hashes() * plan.tables()).of(scaled);
    int[] keys = new int[plan.tables()];
    for (int t = 0, next = 0; t < keys.length; t++) {
      long key = 0;
      for (int h = 0; h < plan.hashes(); h++) {
        key = (key + buckets[next++]) * 0x9E3779B97F4A7C15L;
      }
      keys[t] = (int) (key >>> 32);
    }
    return keys;
  }
}
