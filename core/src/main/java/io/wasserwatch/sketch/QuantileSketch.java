package io.wasserwatch.sketch;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Summarises any number of samples in a few kilobytes, keeping the W2 error small and known.
 *
 * <p>The sketch is exact while it has seen at most {@value #EXACT_VALUES} different values. It uses
 * no randomness: the same calls give the same sketch. It is not thread-safe.
 */
public final class QuantileSketch {
  /*
   * Samples are buffered, sorted and merged into a sorted list of centroids (mean, count). When the
   * list outgrows EXACT_VALUES, the neighbours whose merger adds the least squared error are merged.
   * Moving every sample to its centroid is a transport plan that costs exactly the squared error
   * merged away, so sqrt(that / n) bounds the W2 error from above, and W_p for p < 2 with it.
   *
   * Stored form, big-endian; counts take seven bits a byte:
   *
   *   version (1 byte) | squared error (double) | centroids (count) | { mean (double) | count }*
   */

  /** The number of different values up to which the sketch is exact. */
  public static final int EXACT_VALUES = 512;

  private static final int COMPRESSED_SIZE = 256;
  private static final int BUFFER_SIZE = 512;
  private static final int VERSION = 1;

  private Centroids centroids = Centroids.NONE;
  private double[] buffer = new double[0];
  private int buffered;
  private long count;

  /** An empty sketch. */
  public QuantileSketch() {}

  /** A sketch of the samples. */
  public static QuantileSketch of(double... samples) {
    QuantileSketch sketch = new QuantileSketch();
    for (double sample : samples) {
      sketch.add(sample);
    }
    return sketch;
  }

  /** Adds a sample, which must be a number within {@link UnitFunction#MAX_MAGNITUDE}. */
  public void add(double sample) {
    if (!(Math.abs(sample) <= UnitFunction.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException(
          "a sample must be a number within ±" + UnitFunction.MAX_MAGNITUDE + ", not " + sample);
    }
    if (buffered == BUFFER_SIZE) {
      centroids = settled();
      buffered = 0;
    } else if (buffered == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(8, 2 * buffered));
    }
    buffer[buffered++] = sample;
    count++;
  }

  /** Adds the samples of another sketch, which is left as it is. */
  public void merge(QuantileSketch other) {
    centroids = limited(centroids.union(other.settled()));
    count += other.count;
  }

  /** The number of samples. */
  public long count() {
    return count;
  }

  /**
   * The inverse CDF of the samples so far, with its {@link QuantileFunction#error() error}.
   *
   * @throws IllegalStateException if the sketch is empty
   */
  public QuantileFunction quantiles() {
    if (count == 0) {
      throw new IllegalStateException("an empty sketch has no quantiles");
    }
    Centroids all = settled();
    return QuantileFunction.ofCounts(all.means, all.counts, Math.sqrt(all.squaredError / count));
  }

  /** Writes the sketch in a form that every later version reads. */
  public void writeTo(DataOutput out) throws IOException {
    Centroids all = settled();
    out.writeByte(VERSION);
    out.writeDouble(all.squaredError);
    Bytes.writeCount(out, all.size());
    for (int i = 0; i < all.size(); i++) {
      out.writeDouble(all.means[i]);
      Bytes.writeCount(out, all.counts[i]);
    }
  }

  /** Reads what {@link #writeTo} wrote. */
  public static QuantileSketch readFrom(DataInput in) throws IOException {
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new IOException(
          "sketch format " + version + " is unknown; this build reads " + VERSION);
    }
    double squaredError = in.readDouble();
    int size = Bytes.readSize(in);
    if (size > EXACT_VALUES || !(squaredError >= 0)) {
      throw new IOException("the stored sketch is damaged");
    }
    QuantileSketch sketch = new QuantileSketch();
    double[] means = new double[size];
    long[] counts = new long[size];
    for (int i = 0; i < size; i++) {
      means[i] = in.readDouble();
      counts[i] = Bytes.readCount(in);
      sketch.count += counts[i];
      if (counts[i] <= 0 || !Double.isFinite(means[i]) || (i > 0 && means[i] < means[i - 1])) {
        throw new IOException("the stored sketch is damaged");
      }
    }
    sketch.centroids = new Centroids(means, counts, squaredError);
    return sketch;
  }

  /** The centroids with the buffer folded in. Changes nothing, so reading never alters a result. */
  private Centroids settled() {
    return buffered == 0 ? centroids : limited(centroids.union(Centroids.of(buffer, buffered)));
  }

  private static Centroids limited(Centroids all) {
    return all.size() > EXACT_VALUES ? all.compressedTo(COMPRESSED_SIZE) : all;
  }
}
