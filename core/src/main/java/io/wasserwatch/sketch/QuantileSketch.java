package io.wasserwatch.sketch;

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
   * Most samples of a long window skip all that: one that lies about as near to a centroid as the
   * samples so far do to theirs joins it at once, and its error is counted in the same way. So
   * do buffered samples that lie that near to each other, as those of a trend do.
   *
   * Stored form, big-endian; counts take seven bits a byte:
   *
   *   version (1 byte) | sqrt(squared error) (double) | centroids (count) | { mean (double) | count }*
   */

  /** The number of different values up to which the sketch is exact. */
  public static final int EXACT_VALUES = 512;

  private static final int COMPRESSED_SIZE = 256;
  private static final int BUFFER_SIZE = 512;
  private static final int VERSION = 1;

  /** In RMS errors. Gaps spread evenly up to √3 of them leave the RMS error as it is. */
  private static final double REACH = Math.sqrt(3);

  /** The reach is brought up to date at least once in this many samples. */
  private static final int REACH_LASTS = 4096;

  private Centroids centroids = Centroids.NONE;
  private double[] buffer = new double[0];
  private int buffered;
  private long count;

  /** How near a sample must be to join a centroid at once: 0 while the sketch is exact. */
  private double reach;

  /** Whether any centroid holds two samples. Until one does, the search for the nearest is vain. */
  private boolean joining;

  /** The squared error of the samples that joined so, in units of the reach. */
  private double joinedError;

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

  /** A sketch of values that do not fall, each taken a positive number of times. */
  static QuantileSketch ofCounts(double[] values, long[] counts) {
    QuantileSketch sketch = new QuantileSketch();
    sketch.centroids = limited(Centroids.NONE.union(new Centroids(values, counts, 0)));
    sketch.count = Arrays.stream(counts).sum();
    return sketch;
  }

  /** Adds a sample, which must be a number within {@link UnitFunction#MAX_MAGNITUDE}. */
  public void add(double sample) {
    if (!(Math.abs(sample) <= UnitFunction.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException(
          "a sample must be a number within ±" + UnitFunction.MAX_MAGNITUDE + ", not " + sample);
    }
    // The first filling is twice as long, which spares a batch of 1,000 a merge of two halves.
    if (buffered == (centroids.size() == 0 ? 2 * BUFFER_SIZE : BUFFER_SIZE)
        || (count > 0 && count % REACH_LASTS == 0)) {
      adopt(settled());
    }
    count++;
    if (joining && join(sample)) {
      return;
    }
    if (buffered == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(8, 2 * buffered));
    }
    buffer[buffered++] = sample + 0.0; // Adding zero turns -0.0 into 0.0.
  }

  /** Adds a sample to the nearest centroid, if that is within reach. The order stays as it is. */
  private boolean join(double sample) {
    int nearest = centroids.nearest(sample);
    double gap = sample - centroids.means[nearest];
    if (Math.abs(gap) > reach) {
      return false;
    }
    long weight = ++centroids.counts[nearest];
    if (gap != 0) {
      double share = 1.0 / weight;
      double reaches = gap / reach;
      centroids.means[nearest] += gap * share;
      joinedError += reaches * reaches * (1 - share);
    }
    return true;
  }

  /** Adds the samples of another sketch, which is left as it is. */
  public void merge(QuantileSketch other) {
    if (other.centroids.size() == 0) {
      for (double sample : Arrays.copyOf(other.buffer, other.buffered)) {
        add(sample);
      }
      return;
    }
    Centroids all = limited(settled().union(other.settled()));
    count += other.count;
    adopt(all);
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
    return QuantileFunction.ofCounts(all.means, all.counts, all.error / Math.sqrt((double) count));
  }

  /** Writes the sketch in a form that every later version reads. */
  public void writeTo(DataOutput out) throws IOException {
    Centroids all = settled();
    out.writeByte(VERSION);
    out.writeDouble(all.error);
    Varint.write(out, all.size());
    for (int i = 0; i < all.size(); i++) {
      out.writeDouble(all.means[i]);
      Varint.write(out, all.counts[i]);
    }
  }

  /** Reads what {@link #writeTo} wrote. */
  public static QuantileSketch readFrom(DataInput in) throws IOException {
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new IOException(
          "sketch format " + version + " is unknown; this build reads " + VERSION);
    }
    double error = in.readDouble();
    int size = Varint.readSize(in);
    if (size > EXACT_VALUES || !(error >= 0 && Double.isFinite(error))) {
      throw new IOException("the stored sketch is damaged");
    }
    QuantileSketch sketch = new QuantileSketch();
    double[] means = new double[size];
    long[] counts = new long[size];
    for (int i = 0; i < size; i++) {
      means[i] = in.readDouble();
      counts[i] = Varint.read(in);
      sketch.count += counts[i];
      boolean usable = Math.abs(means[i]) <= UnitFunction.MAX_MAGNITUDE;
      if (counts[i] <= 0 || sketch.count <= 0 || !usable || (i > 0 && means[i] < means[i - 1])) {
        throw new IOException("the stored sketch is damaged");
      }
    }
    sketch.adopt(new Centroids(means, counts, error));
    return sketch;
  }

  /** The centroids with the buffer folded in. Changes nothing, so reading never alters a result. */
  private Centroids settled() {
    double error = Math.hypot(centroids.error, reach * Math.sqrt(joinedError));
    Centroids joined = new Centroids(centroids.means, centroids.counts, error);
    if (buffered == 0) {
      return joined;
    }
    Centroids fresh = Centroids.of(buffer, buffered, reach);
    return limited(joined.size() == 0 ? fresh : joined.union(fresh));
  }

  /** Goes on from centroids that stand for all samples so far, and that no other sketch holds. */
  private void adopt(Centroids all) {
    centroids = all;
    buffered = 0;
    joining = all.size() < count;
    joinedError = 0;
    reach = count == 0 ? 0 : REACH * all.error / Math.sqrt((double) count);
  }

  private static Centroids limited(Centroids all) {
    return all.size() > EXACT_VALUES ? all.compressedTo(COMPRESSED_SIZE) : all;
  }
}
