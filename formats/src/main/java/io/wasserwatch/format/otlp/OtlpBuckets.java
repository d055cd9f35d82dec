package io.wasserwatch.format.otlp;

import io.opentelemetry.proto.metrics.v1.ExponentialHistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SampleBuffer;

/**
 * Gives OTLP's buckets finite edges, narrowed by the least and greatest sample if those are known.
 */
final class OtlpBuckets {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  private final SampleBuffer numbers = new SampleBuffer();
  private final double min;
  private final double max;

  private OtlpBuckets(double min, double max) {
    this.min = min <= max ? min : -UNBOUNDED;
    this.max = min <= max ? max : UNBOUNDED;
  }

  static double[] of(HistogramDataPoint point) {
    OtlpBuckets buckets =
        new OtlpBuckets(
            point.hasMin() ? point.getMin() : -UNBOUNDED,
            point.hasMax() ? point.getMax() : UNBOUNDED);
    int bounds = point.getExplicitBoundsCount();
    if (bounds == 0 && !(point.hasMin() && point.hasMax())) {
      // Only the mean is known, if that.
      double mean = point.getSum() / (double) point.getCount();
      buckets.add(mean, mean, point.hasSum() ? point.getCount() : 0);
    } else if (bounds == 0) {
      buckets.add(-UNBOUNDED, UNBOUNDED, point.getCount());
    } else if (point.getBucketCountsCount() != bounds + 1) {
      throw new Rejection(Cause.VALUE, "a histogram needs one count more than it has bounds");
    } else {
      for (int i = 0; i <= bounds; i++) {
        buckets.add(
            i == 0 ? -UNBOUNDED : point.getExplicitBounds(i - 1),
            i == bounds ? UNBOUNDED : point.getExplicitBounds(i),
            point.getBucketCounts(i));
      }
    }
    return buckets.numbers.toArray();
  }

  static double[] of(ExponentialHistogramDataPoint point) {
    OtlpBuckets buckets =
        new OtlpBuckets(
            point.hasMin() ? point.getMin() : -UNBOUNDED,
            point.hasMax() ? point.getMax() : UNBOUNDED);
    int scale = point.getScale();
    ExponentialHistogramDataPoint.Buckets negative = point.getNegative();
    for (int i = negative.getBucketCountsCount() - 1; i >= 0; i--) {
      long index = (long) negative.getOffset() + i;
      buckets.add(-edge(index + 1, scale), -edge(index, scale), negative.getBucketCounts(i));
    }
    buckets.add(0, 0, point.getZeroCount());
    ExponentialHistogramDataPoint.Buckets positive = point.getPositive();
    for (int i = 0; i < positive.getBucketCountsCount(); i++) {
      long index = (long) positive.getOffset() + i;
      buckets.add(edge(index, scale), edge(index + 1, scale), positive.getBucketCounts(i));
    }
    return buckets.numbers.toArray();
  }

  /** 2^(index · 2^−scale), which is the same double for the same edge at every scale. */
  private static double edge(long index, int scale) {
    return StrictMath.pow(2, Math.scalb((double) index, -scale));
  }

  /** An outer bucket whose far edge is not known shrinks to its near one. */
  private void add(double lower, double upper, long count) {
    if (count != 0) {
      double from = Math.max(lower, Math.min(min, upper));
      double to = Math.min(upper, Math.max(max, from));
      numbers.add(from == -UNBOUNDED ? to : from);
      numbers.add(to == UNBOUNDED ? from : to);
      numbers.add((double) count);
    }
  }
}
