package io.wasserwatch.index;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the stored functions near a given one, without measuring them all.
 *
 * <p>The index derives its hash tables from the radius, the recall and the functions it holds.
 * Every candidate is measured exactly, so a match is never false. The recall is a guarantee if the
 * embedding {@linkplain Embedding#neverStretches() never stretches}, and otherwise an estimate. Not
 * thread-safe, also for queries.
 *
 * @param <K> the type of the keys
 */
public final class FunctionIndex<K> {
  private final Metric metric;
  private final double radius;
  private final double recall;
  private final Embedding<? super UnitFunction> embedding;
  private final Entries<K, Embedded> entries;
  private VectorIndex vectors;

  private FunctionIndex(Builder builder) {
    metric = builder.metric;
    radius = builder.radius;
    recall = builder.recall;
    embedding = builder.embedding;
    vectors = noVectors();
    entries = new Entries<>(embedded -> vectors.add(embedded.vector), () -> vectors = noVectors());
  }

  /** Starts an index for the metric. It needs a radius. */
  public static Builder builder(Metric metric) {
    return new Builder(metric);
  }

  /** Stores a function under a key, in place of any that the key had. */
  public void add(K key, UnitFunction function) {
    entries.put(key, new Embedded(function));
  }

  /** Removes a key's function, and says whether there was one. */
  public boolean remove(K key) {
    return entries.remove(key);
  }

  /** The stored functions within the index's radius, closest first. */
  public List<Match<K>> near(UnitFunction function) {
    return near(function, radius);
  }

  /** The stored functions within another radius. One larger than the index's own costs a scan. */
  public List<Match<K>> near(UnitFunction function, double radius) {
    return search(new Embedded(function), Closest.within(radius));
  }

  /**
   * The {@code count} closest stored functions, closest first. It costs a scan unless that many are
   * within the index's radius.
   */
  public List<Match<K>> nearest(UnitFunction function, int count) {
    return search(new Embedded(function), Closest.first(count));
  }

  /** The number of stored functions. */
  public int size() {
    return entries.size();
  }

  private List<Match<K>> search(Embedded query, Closest<K> closest) {
    BitSet offered = new BitSet();
    vectors.search(
        query.vector,
        entries.ids(),
        id -> {
          offered.set(id);
          measure(id, query, closest);
          return entries.ids();
        });
    if (closest.reach() > radius) {
      offered.flip(0, entries.ids());
      offered.stream().forEach(id -> measure(id, query, closest));
    }
    return closest.matches();
  }

  private void measure(int id, Embedded query, Closest<K> closest) {
    Entries.Entry<K, Embedded> entry = entries.get(id);
    if (entry == null
        || (embedding.neverStretches()
            && vectors.isBeyond(id, query.vector, metric.toNorm(closest.reach())))) {
      return;
    }
    double norm = metric.norm(query.function, entry.value().function);
    closest.offer(id, entry.key(), metric.fromNorm(norm));
  }

  private VectorIndex noVectors() {
    return new VectorIndex(metric.p(), metric.toNorm(radius), recall);
  }

  private final class Embedded {
    final UnitFunction function;
    final double[] vector;

    Embedded(UnitFunction given) {
      function = metric.normalize(given);
      vector = embedding.embed(function);
    }
  }

  /** Collects an index's settings. */
  public static final class Builder {
    private final Metric metric;
    private double radius;
    private double recall = 0.99;
    private Embedding<? super UnitFunction> embedding;

    private Builder(Metric metric) {
      this.metric = metric;
      this.embedding = Cells.of(metric, 64);
    }

    /** The distance up to which functions match, in the metric's own units. */
    public Builder radius(double radius) {
      this.radius = Require.plannedRadius(radius);
      return this;
    }

    /** The chance that a function right at the radius is found; 0.99 unless set. */
    public Builder recall(double recall) {
      this.recall = Require.recall(recall);
      return this;
    }

    /** How functions on [0, 1] become vectors; 64 {@link Cells} unless set. */
    public Builder embedding(Embedding<? super UnitFunction> embedding) {
      if (embedding.p() != metric.p()) {
        throw new IllegalArgumentException(
            "the embedding keeps distances for p = %s, but the metric is %s"
                .formatted(embedding.p(), metric));
      }
      // The constant 1 has length 1 on [0, 1], and more on a longer interval.
      double[] one = embedding.embed(Curve.of(1, 1));
      if (Arrays.stream(one).map(c -> Math.pow(Math.abs(c), metric.p())).sum() > 1 + 1e-6) {
        throw new IllegalArgumentException(
            "the embedding is for a longer interval than the metric; make it on [0, 1]");
      }
      this.embedding = embedding;
      return this;
    }

    /**
     * An empty index.
     *
     * @throws IllegalStateException if no radius was set
     */
    public <K> FunctionIndex<K> build() {
      if (radius == 0) {
        throw new IllegalStateException("the index needs a radius; call radius(…) first");
      }
      return new FunctionIndex<>(this);
    }
  }
}
