package io.wasserwatch.benchmarks.sketch;

import com.tdunning.math.stats.Centroid;
import com.tdunning.math.stats.MergingDigest;
import com.tdunning.math.stats.ScaleFunction;
import io.wasserwatch.function.QuantileFunction;
import java.util.Collection;

/** t-digest, as the benchmarks use it. */
final class Digests {
  private Digests() {}

  static MergingDigest of(double[] samples, double compression, ScaleFunction scale) {
    MergingDigest digest = new MergingDigest(compression);
    digest.setScaleFunction(scale);
    for (double sample : samples) {
      digest.add(sample);
    }
    return digest;
  }

  /** The centroids as steps, which is the cheapest inverse CDF that a digest has. */
  static QuantileFunction steps(MergingDigest digest) {
    Collection<Centroid> centroids = digest.centroids();
    double[] means = new double[centroids.size()];
    long[] counts = new long[means.length];
    int step = 0;
    for (Centroid centroid : centroids) {
      means[step] = step == 0 ? centroid.mean() : Math.max(centroid.mean(), means[step - 1]);
      counts[step++] = centroid.count();
    }
    return QuantileFunction.ofCounts(means, counts, 0);
  }
}
