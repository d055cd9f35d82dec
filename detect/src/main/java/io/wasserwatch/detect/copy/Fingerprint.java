package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.hash.StableHash;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A window as its means on 32 cells of one width.
 *
 * @param shape each mean less the level, over the scale, so that a float holds it well
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by its content.
public record Fingerprint(long step, Span span, double level, double scale, float[] shape) {
  public static final int CELLS = 32;
  private static final Cells GRID = Cells.even(CELLS, 2);

  /* A copy with 1% of noise shares a key 98 times in 100, and a like sensor about 2 in a million. Consumers store the keys, so nothing that they depend on may change. */
  private static final int TABLES = 4;
  private static final int HASHES_IN_KEY = 12;
  private static final Hashes HASHES =
      StableHash.of(2, 1.4).draw(TABLES * HASHES_IN_KEY, 0xB0C4E75L);

  /** Beyond this, the sketch's error matters more than the sampling noise. */
  private static final long MOST_SAMPLES = 100_000;

  public static Fingerprint of(Window window, UnitFunction function) {
    double[] means = GRID.means(function);
    double level = means[CELLS / 2];
    double scale = Arrays.stream(means).map(mean -> Math.abs(mean - level)).max().orElseThrow();
    float[] shape = new float[CELLS];
    for (int i = 0; scale > 0 && i < CELLS; i++) {
      shape[i] = (float) ((means[i] - level) / scale);
    }
    return new Fingerprint(window.step(), window.span(), level, scale, shape);
  }

  /** The L^p distance of the two. */
  public double distance(Fingerprint other, double p) {
    double sum = 0;
    for (int i = 0; i < CELLS; i++) {
      sum +=
          Powers.of(
              Math.abs(level - other.level + (scale * shape[i] - other.scale * other.shape[i])), p);
    }
    return Powers.root(sum / CELLS, p);
  }

  /** The distance of the two as a norm, also under a metric that ignores their size. */
  public double distance(Fingerprint other, Metric metric) {
    return metric.isCosine() ? unit().distance(other.unit(), 2) : distance(other, metric.p());
  }

  private Fingerprint unit() {
    double size =
        Math.max(Double.MIN_NORMAL, distance(new Fingerprint(step, span, 0, 0, shape), 2));
    return new Fingerprint(step, span, level / size, scale / size, shape);
  }

  /**
   * The noise in the means, from their fourth differences, which a smooth shape hardly enters. For
   * white noise this is the distance to another window of the same shape.
   */
  public double roughness() {
    double[] sizes = new double[CELLS - 4];
    Arrays.setAll(
        sizes,
        i ->
            Math.abs(
                shape[i]
                    - 4.0 * shape[i + 1]
                    + 6.0 * shape[i + 2]
                    - 4.0 * shape[i + 3]
                    + shape[i + 4]));
    Arrays.sort(sizes);
    return scale * sizes[sizes.length / 2] / 4;
  }

  /**
   * The window's hash buckets: 4 to 16 keys, of which a copy shares one. The buckets are about as
   * wide as the window's own noise, so that they tell it from other windows of its kind.
   */
  public List<Long> buckets(boolean isCurve) {
    double mean = 0;
    double squares = 0;
    for (float height : shape) {
      mean += (double) height / CELLS;
      squares += (double) height * height / CELLS;
    }
    double spread = scale * Math.sqrt(Math.max(0, squares - mean * mean));
    Set<Long> keys = new LinkedHashSet<>();
    if (isCurve) {
      // The wide buckets hold a copy on other points. The narrow ones part curves that repeat well.
      addKeys(1, spread / 8, 0.03, keys);
      addKeys(1, roughness(), 0.15, keys);
    } else {
      addKeys(0, spread / Math.sqrt((double) Math.min(MOST_SAMPLES, span.samples())), 0.03, keys);
    }
    return List.copyOf(keys);
  }

  /** Widths are powers of two. One that a copy may round the other way gives the keys of both. */
  private void addKeys(int kind, double wanted, double margin, Set<Long> keys) {
    double width = Math.max(wanted, Math.max(100 * rounding(), 1e-200));
    for (int octave = Math.getExponent(width * (1 - margin));
        octave <= Math.getExponent(width * (1 + margin));
        octave++) {
      // Means on half as many cells, each weighted by the root of its width, 1/4.
      double[] vector = new double[CELLS / 2];
      for (int i = 0; i < vector.length; i++) {
        vector[i] =
            Math.scalb(level + scale * ((double) shape[2 * i] + shape[2 * i + 1]) / 2, -octave - 2);
      }
      long[] values = HASHES.of(vector);
      for (int table = 0; table < TABLES; table++) {
        long key = Seeds.mix(Seeds.mix(kind, octave), table);
        for (int hash = 0; hash < HASHES_IN_KEY; hash++) {
          key = Seeds.mix(key, values[table * HASHES_IN_KEY + hash]);
        }
        keys.add(key);
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fingerprint that
        && step == that.step
        && span.equals(that.span)
        && Double.compare(level, that.level) == 0
        && Double.compare(scale, that.scale) == 0
        && Arrays.equals(shape, that.shape);
  }

  @Override
  public int hashCode() {
    return Objects.hash(step, span, level, scale, Arrays.hashCode(shape));
  }

  /** The distance that rounding alone can make. */
  public double rounding() {
    return 1e-6 * scale + 1e-14 * Math.abs(level);
  }
}
