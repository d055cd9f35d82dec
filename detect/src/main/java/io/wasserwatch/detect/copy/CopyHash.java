package io.wasserwatch.detect.copy;

import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.embedding.Embeddings;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.hash.StableHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hash that finds copies: the 2-stable hash of Shand and Becker, on a shingle's inverse CDFs
 * laid end to end, or on its curve. That function is standardised first, so a rescaled copy has the
 * same keys.
 *
 * <p>The buckets are about as wide as the function's sampling noise, which parts it from a like
 * sensor's. A copy is taken to lie within {@link #COPY_DISTANCE} widths. It then agrees in one hash
 * with the chance q that the paper gives, and shares one of L keys of k hashes with the chance 1 −
 * (1 − q^k)^L. The recall sets L.
 */
public final class CopyHash {
  static final int HASHES_IN_KEY = 12;

  /**
   * In widths. A batch of 200 with noise of 0.6% of its spread is about this far from its original.
   */
  static final double COPY_DISTANCE = 0.035;

  /**
   * In standard deviations. At half of this, a copy of 15 readings that is rounded further is often
   * missed.
   */
  private static final double WIDEST = 0.2;

  /** The width halves at four times this many samples, and so on: it is about 0.9 / √n. */
  private static final double SAMPLES_OF_WIDEST = 9.5;

  /** Beyond this, the sketch's error matters more than the sampling noise. */
  private static final long MOST_SAMPLES = 100_000;

  /**
   * A copy may have lost this share of its samples, or rate its noise so much otherwise. A shingle
   * near the border of two widths takes both.
   */
  private static final double MARGIN = 0.2;

  private static final double CURVE_WIDTH = 0.03;

  private static final long SEED = 0xC0B1E5L;
  private static final StableHash FAMILY = StableHash.of(2, 1);
  private static final Hashes ORDER = StableHash.of(2, 1e-9).draw(1, ~SEED);

  /** Null for even cells, which a part has at hand. */
  private final @Nullable Embedding<? super UnitFunction> embedding;

  private final int tables;
  private final Hashes hashes;

  /**
   * Takes the word of {@code --embedding}, and the chance that a copy shares a key in one window.
   */
  public CopyHash(String embedding, double recall) {
    this.embedding = embedding.equals("cells") ? null : Embeddings.named(embedding, Metric.lp(2));
    double inOneTable = Math.pow(FAMILY.collisionProbability(COPY_DISTANCE), HASHES_IN_KEY);
    tables = (int) Math.max(1, Math.ceil(Math.log1p(-recall) / Math.log1p(-inOneTable)));
    hashes = FAMILY.draw(tables * HASHES_IN_KEY, SEED);
  }

  int tables() {
    return tables;
  }

  /** The keys of a shingle's buckets. None if it is too plain. */
  public List<Long> keys(Shingle shingle) {
    List<Long> keys = new ArrayList<>(2 * tables);
    if (shingle.run() == 0) {
      return keys;
    }
    double[] vector = vectorOf(shingle.hashed());
    if (!shingle.last().isCurve()) {
      double samples = (double) Math.min(MOST_SAMPLES, shingle.last().span().samples());
      for (int level = levelOf((1 - MARGIN) * samples); level <= levelOf(samples); level++) {
        addKeys(vector, Math.scalb(WIDEST, -level), Seeds.mix(shingle.run(), level), keys);
      }
      return keys;
    }
    addKeys(vector, CURVE_WIDTH, 0, keys);
    // All curves of a precise process share those buckets. Ones as narrow as its own noise part
    // them.
    double noise = shingle.traits().cycleResidual() / Math.sqrt(shingle.last().variance());
    if (noise > 1e-9 && noise < CURVE_WIDTH) {
      for (int octave = Math.getExponent(noise * (1 - MARGIN));
          octave <= Math.getExponent(noise * (1 + MARGIN));
          octave++) {
        addKeys(vector, Math.scalb(1.0, octave), octave, keys);
      }
    }
    return keys;
  }

  private static int levelOf(double samples) {
    return Math.max(0, Math.getExponent(samples / SAMPLES_OF_WIDEST) / 2);
  }

  private void addKeys(double[] vector, double width, long kind, List<Long> keys) {
    double[] inWidths = new double[vector.length];
    for (int i = 0; i < vector.length; i++) {
      inWidths[i] = vector[i] / width;
    }
    long[] values = hashes.of(inWidths);
    for (int table = 0; table < tables; table++) {
      long key = Seeds.mix(kind, table);
      for (int hash = 0; hash < HASHES_IN_KEY; hash++) {
        key = Seeds.mix(key, values[table * HASHES_IN_KEY + hash]);
      }
      keys.add(key);
    }
  }

  /** One more projection, by which a copy lies next to its original in a crowded bucket. */
  static long placeOf(Shingle shingle) {
    return ORDER.of(standardised(cellsOf(shingle.hashed())))[0];
  }

  private double[] vectorOf(List<Part> run) {
    double[] cells = cellsOf(run);
    if (embedding == null) {
      return standardised(cells);
    }
    double gain = 1 / Math.sqrt(Math.max(Double.MIN_NORMAL, Moments.variance(cells)) * run.size());
    Rescaling standard = new Rescaling(gain, -gain * Moments.mean(cells));
    Embedding<? super UnitFunction> chosen = embedding;
    return run.stream()
        .flatMapToDouble(part -> Arrays.stream(chosen.embed(standard.of(part.function()))))
        .toArray();
  }

  private static double[] cellsOf(List<Part> run) {
    int each = Part.CELLS / 2;
    double[] cells = new double[each * run.size()];
    for (int i = 0; i < run.size(); i++) {
      System.arraycopy(
          Evidence.halved(run.get(i).means(), Rescaling.NONE), 0, cells, i * each, each);
    }
    return cells;
  }

  /** Cell means as a vector whose function has the mean 0 and the L² norm 1. */
  private static double[] standardised(double[] cells) {
    double mean = Moments.mean(cells);
    double norm = Math.sqrt(Math.max(Double.MIN_NORMAL, Moments.variance(cells)) * cells.length);
    double[] vector = new double[cells.length];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (cells[i] - mean) / norm;
    }
    return vector;
  }
}
