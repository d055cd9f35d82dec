package io.wasserwatch.index;

import io.wasserwatch.hash.HashFamily;
import io.wasserwatch.hash.Hashes;
import java.util.List;

/**
 * The textbook index over vectors, for those who choose the hashes and tables themselves. With an
 * {@link io.wasserwatch.embedding.Embedding} it serves any kind of function, in any dimension.
 *
 * <p>A search measures only the vectors in the buckets that it looks into, by the family's
 * distance. Not thread-safe, also for queries.
 *
 * @param <K> the type of the keys
 */
public final class HashIndex<K> {
  private final HashFamily family;

  private final int keyLength;
  private final int tableCount;
  private final int probes;
  private final Entries<K, double[]> entries;
  private final Tables tables;

  private HashIndex(Builder builder) {
    family = builder.family;
    keyLength = builder.keyLength;
    tableCount = builder.tables;
    probes = builder.probes;
    Hashes hashes = family.draw(Math.multiplyExact(keyLength, tableCount), builder.seed);
    tables = new Tables(hashes, keyLength, tableCount);
    entries = new Entries<>(tables::add, tables::clear);
  }

  /** Starts an index with hashes of the family. */
  public static Builder builder(HashFamily family) {
    return new Builder(family);
  }

  /** Stores a copy of a vector under a key, in place of any that the key had. */
  public void add(K key, double[] vector) {
    entries.put(key, measurable(vector));
  }

  /** Removes a key's vector, and says whether there was one. */
  public boolean remove(K key) {
    return entries.remove(key);
  }

  /** The candidates within the radius, closest first. An infinite radius gives them all. */
  public List<Match<K>> near(double[] vector, double radius) {
    return search(measurable(vector), Closest.within(radius));
  }

  /** The {@code count} closest candidates, closest first, or all of them if there are fewer. */
  public List<Match<K>> nearest(double[] vector, int count) {
    return search(measurable(vector), Closest.first(count));
  }

  /** The chance that a vector this far from the query is a candidate. Probes add to it. */
  public double recallAt(double distance) {
    double sharesKey = Math.pow(family.collisionProbability(distance), keyLength);
    return -Math.expm1(tableCount * Math.log1p(-sharesKey));
  }

  /** The number of stored vectors. */
  public int size() {
    return entries.size();
  }

  /** Refuses a vector of zeros for SimHash at once, since storing it would fail later searches. */
  private double[] measurable(double[] vector) {
    double[] copy = Require.vector(vector);
    family.distance(copy, copy);
    return copy;
  }

  private List<Match<K>> search(double[] vector, Closest<K> closest) {
    tables.search(
        vector,
        probes,
        entries.ids(),
        id -> {
          Entries.Entry<K, double[]> entry = entries.get(id);
          if (entry != null) {
            closest.offer(id, entry.key(), family.distance(vector, entry.value()));
          }
          return entries.ids();
        });
    return closest.matches();
  }

  /** Collects an index's settings. */
  public static final class Builder {
    private final HashFamily family;
    private int keyLength = 8;
    private int tables = 25;
    private int probes;
    private long seed;

    private Builder(HashFamily family) {
      this.family = family;
    }

    /** The hashes in the tuple that is a table's key; 8 unless set. More give fewer candidates. */
    public Builder keyLength(int hashes) {
      keyLength = Require.atLeast(1, hashes, "the key length");
      return this;
    }

    /** The number of tables; 25 unless set. More miss less. */
    public Builder tables(int tables) {
      this.tables = Require.atLeast(1, tables, "the number of tables");
      return this;
    }

    /** The buckets next to the query's own to look into, over all tables; none unless set. */
    public Builder probes(int probes) {
      this.probes = Require.atLeast(0, probes, "the number of probes");
      return this;
    }

    /** Which hashes are drawn; 0 unless set. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** An empty index. */
    public <K> HashIndex<K> build() {
      return new HashIndex<>(this);
    }
  }
}
