package io.wasserwatch.index;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds the stored functions within a radius of a given one, without measuring them all.
 *
 * <p>The index derives its hash tables from the radius, the recall and the functions it holds.
 * Every candidate is measured exactly, so a match is never false. Not thread-safe, also for
 * queries.
 *
 * @param <K> the type of the keys
 */
public final class FunctionIndex<K> {
  private final Metric metric;
  private final double radius;
  private final Embedding<? super UnitFunction> embedding;
  private final VectorIndex vectors;
  private final List<K> keys = new ArrayList<>();
  private final List<UnitFunction> functions = new ArrayList<>();

  private FunctionIndex(Builder builder) {
    metric = builder.metric;
    radius = builder.radius;
    embedding = builder.embedding;
    vectors = new VectorIndex(metric.p(), metric.toNorm(radius), builder.recall);
  }

  /** Starts an index for the metric. It needs a radius. */
  public static Builder builder(Metric metric) {
    return new Builder(metric);
  }

  /** Stores a function under a key. */
  public void add(K key, UnitFunction function) {
    UnitFunction normalized = metric.normalize(function);
    vectors.add(embedding.embed(normalized));
    keys.add(key);
    functions.add(normalized);
  }

  /** The stored functions within the radius, closest first. Each is found with the recall. */
  public List<Match<K>> near(UnitFunction function) {
    UnitFunction query = metric.normalize(function);
    double[] vector = embedding.embed(query);
    List<Match<K>> matches = new ArrayList<>();
    vectors.search(
        vector,
        size(),
        id -> {
          if (!(embedding.neverStretches()
              && vectors.isBeyond(id, vector, metric.toNorm(radius)))) {
            double distance = metric.fromNorm(metric.norm(query, functions.get(id)));
            if (distance <= radius) {
              matches.add(new Match<>(keys.get(id), distance));
            }
          }
          return size();
        });
    matches.sort(Comparator.comparingDouble(Match::distance));
    return matches;
  }

  /** The number of stored functions. */
  public int size() {
    return keys.size();
  }

  /** Collects an index's settings. */
  public static final class Builder {
    private final Metric metric;
    private double radius = Double.NaN;
    private double recall = 0.99;
    private Embedding<? super UnitFunction> embedding;

    private Builder(Metric metric) {
      this.metric = metric;
      this.embedding = Cells.of(metric, 64);
    }

    /** The distance up to which functions match, in the metric's own units. */
    public Builder radius(double radius) {
      this.radius = radius;
      return this;
    }

    /** The chance that a function right at the radius is found; 0.99 unless set. */
    public Builder recall(double recall) {
      this.recall = recall;
      return this;
    }

    /** How functions become vectors; 64 {@link Cells} unless set. */
    public Builder embedding(Embedding<? super UnitFunction> embedding) {
      if (embedding.p() != metric.p()) {
        throw new IllegalArgumentException(
            "the embedding keeps distances for p = "
                + embedding.p()
                + ", but the metric is "
                + metric);
      }
      this.embedding = embedding;
      return this;
    }

    /** An empty index. */
    public <K> FunctionIndex<K> build() {
      return new FunctionIndex<>(this);
    }
  }
}
