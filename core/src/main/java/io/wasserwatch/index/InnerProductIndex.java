package io.wasserwatch.index;

import io.wasserwatch.hash.InnerProductHash;
import io.wasserwatch.hash.StableHash;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the stored vectors that have the largest inner products with a query.
 *
 * <p>A search goes on until each of the true answers has been met with the recall. It is quick when
 * they stand out from the rest, and turns into a scan when they do not. Not thread-safe, also for
 * queries.
 *
 * @param <K> the type of the keys
 */
public final class InnerProductIndex<K> {
  private final InnerProductHash hash;
  private final double recall;
  private final Entries<K, double[]> entries;

  /** The first vectors, less their centre and divided by the scale. Later ones are scanned. */
  private Forest forest;

  private double[] centre = new double[0];
  private double scale = 1;
  private long measured;

  private InnerProductIndex(InnerProductHash hash, double recall) {
    this.hash = hash;
    this.recall = Require.recall(recall);
    forest = new Forest(hash.family());
    entries = new Entries<>(scannedUntilReplanted -> {}, () -> forest = forest.of(List.of()));
  }

  /** An empty index with Sign-ALSH and a recall of 0.99. */
  public static <K> InnerProductIndex<K> create() {
    return create(InnerProductHash.SIGN, 0.99);
  }

  /** An empty index that finds each true answer with the recall. */
  public static <K> InnerProductIndex<K> create(InnerProductHash hash, double recall) {
    return new InnerProductIndex<>(hash, recall);
  }

  /** Stores a copy of a vector under a key, in place of any that the key had. */
  public void add(K key, double[] vector) {
    entries.put(key, Require.vector(vector));
  }

  /** Removes a key's vector, and says whether there was one. */
  public boolean remove(K key) {
    return entries.remove(key);
  }

  /** The {@code count} largest inner products with the query, largest first. */
  public List<Product<K>> largest(double[] vector, int count) {
    double[] query = Require.vector(vector);
    Closest<K> best = Closest.first(count);
    if (entries.ids() > 64 + 1.25 * forest.size()) {
      replant();
    }
    double length = length(query);
    int firstScanned = length > 0 ? forest.size() : 0;
    IntStream.range(firstScanned, entries.ids()).forEach(id -> measure(id, query, best));
    if (firstScanned > 0) {
      double ofCentre = dot(centre, query);
      forest.search(
          hash.query(query),
          recall,
          () -> leastCollision((-best.reach() - ofCentre) / length / scale),
          id -> measure(id, query, best));
    }
    return best.matches().stream().map(m -> new Product<>(m.key(), -m.distance())).toList();
  }

  /** The number of stored vectors. */
  public int size() {
    return entries.size();
  }

  /** The inner products that all searches so far have worked out. */
  long measured() {
    return measured;
  }

  private void measure(int id, double[] query, Closest<K> best) {
    Entries.Entry<K, double[]> entry = entries.get(id);
    if (entry != null) {
      measured++;
      best.offer(id, entry.key(), -dot(entry.value(), query));
    }
  }

  /** The least chance that a vector with at least this product collides, whatever its length. */
  private double leastCollision(double product) {
    if (!(product >= -1)) {
      return 0;
    }
    double limited = Math.min(1, product);
    return Math.min(
        hash.collisionProbability(limited, 1),
        hash.collisionProbability(limited, Math.abs(limited)));
  }

  /** Taking the mean off shifts all products alike, and leaves the hashes more to tell apart. */
  private void replant() {
    List<double[]> vectors = entries.compact();
    centre = new double[vectors.stream().mapToInt(vector -> vector.length).max().orElse(0)];
    for (double[] vector : vectors) {
      for (int i = 0; i < vector.length; i++) {
        centre[i] += vector[i] / vectors.size();
      }
    }
    scale = Double.MIN_NORMAL;
    vectors.forEach(vector -> scale = Math.max(scale, length(centred(vector, 1))));
    forest =
        forest.of(vectors.stream().map(vector -> hash.stored(centred(vector, scale))).toList());
  }

  private double[] centred(double[] vector, double divisor) {
    double[] centred = Arrays.copyOf(vector, centre.length);
    Arrays.setAll(centred, i -> (centred[i] - centre[i]) / divisor);
    return centred;
  }

  private static double length(double[] vector) {
    return StableHash.of(2, 1).distance(vector, new double[0]);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < Math.min(a.length, b.length); i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /**
   * A stored vector's key, and its inner product with the query.
   *
   * @param <K> the type of the keys
   */
  public record Product<K>(K key, double value) {}
}
