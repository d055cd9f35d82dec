package io.wasserwatch.detect.peer;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * How alike two streams, or a stream and a kind, have been in the rounds that both had a window.
 * They are peers if they have moved together, or have had one distribution.
 */
final class Resemblance {
  /** With fewer rounds in common, nothing is known. */
  static final int FEWEST_ROUNDS = 4;

  /**
   * The mean gap of two standardised series that still move together. For normal series it is that
   * of a correlation of 0.72, and independent ones have 1.4.
   */
  private static final double TOGETHER = 0.75;

  /**
   * One distribution: the share of the spread by which windows may differ, beyond sampling noise.
   */
  private static final double SAME = 0.5;

  /** The mean gap between the levels of two normal samples of n is this many spreads over √n. */
  private static final double SAMPLING_NOISE = 2 / Math.sqrt(Math.PI);

  /** Distances are cut off here, so that a few strangers do not decide a cluster's mean. */
  private static final double FAR = 3;

  private final LevelHistory own;
  private final LevelHistory other;
  private final double[] ours;
  private final double[] theirs;

  /** Both histories must be at the same round. */
  Resemblance(LevelHistory own, LevelHistory other) {
    this.own = own;
    this.other = other;
    int rounds = Math.min(own.levels.length, other.levels.length);
    double[] x = new double[rounds];
    double[] y = new double[rounds];
    int shared = 0;
    for (int i = 0; i < rounds; i++) {
      x[shared] = own.levels[i];
      y[shared] = other.levels[i];
      shared += Double.isNaN(x[shared] + y[shared]) ? 0 : 1;
    }
    ours = shared == rounds ? x : Arrays.copyOf(x, shared);
    theirs = shared == rounds ? y : Arrays.copyOf(y, shared);
  }

  /** Up to 1 for peers. */
  double distance() {
    return ours.length < FEWEST_ROUNDS
        ? FAR
        : Math.min(FAR, Math.min(inMovement(), inDistribution()));
  }

  /**
   * Independent random walks often have correlated levels. So the levels count only for as many
   * rounds as their gap has independent values (Bartlett's formula, from the Durbin–Watson ratio).
   * The steps of such walks are independent, and count in full.
   */
  private double inMovement() {
    double[] gaps = standardisedGaps(ours, theirs);
    double gap = meanSize(gaps);
    if (!(gap > 0)) {
      return gap == 0 ? 0 : FAR;
    }
    double durbinWatson = Math.min(2, Math.pow(meanSize(steps(gaps)) / gap, 2));
    double ofLevels = atMost(gap, gaps.length * durbinWatson / (4 - durbinWatson));
    double ofSteps =
        atMost(meanSize(standardisedGaps(steps(ours), steps(theirs))), gaps.length - 1);
    return Math.min(ofLevels, ofSteps) / TOGETHER;
  }

  /** The gap plus two standard errors: those of a correlation, under Fisher's transformation. */
  private static double atMost(double gap, double rounds) {
    return rounds > 3 && gap >= 0
        ? gap * Math.exp(2 / Math.sqrt(rounds - 3))
        : Double.POSITIVE_INFINITY;
  }

  private double inDistribution() {
    double spread = Math.min(Statistics.spread(own.shape), Statistics.spread(other.shape));
    double gap =
        Math.hypot(
            Statistics.distance(ours, theirs, 1), Statistics.distance(own.shape, other.shape, 2));
    double noise = SAMPLING_NOISE / Math.sqrt(Math.min(own.samples, other.samples));
    return spread > 0 ? gap / (spread * (SAME + noise)) : FAR;
  }

  /**
   * The slope of the own level on the other's, and 1 unless they have moved together. It is the
   * median slope between the rounds with the lowest and the highest levels, so outages do not tilt
   * it.
   */
  double gain() {
    if (ours.length < FEWEST_ROUNDS || inMovement() > 1) {
      return 1;
    }
    int[] rising =
        IntStream.range(0, theirs.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> theirs[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] slopes = new double[rising.length / 3];
    for (int i = 0; i < slopes.length; i++) {
      int low = rising[i];
      int high = rising[rising.length - 1 - i];
      slopes[i] =
          theirs[high] > theirs[low]
              ? (ours[high] - ours[low]) / (theirs[high] - theirs[low])
              : Double.NaN;
    }
    double gain = Statistics.median(slopes);
    return gain > 0 && Double.isFinite(gain) ? gain : 1;
  }

  /** The median of what a gain leaves of the own level; 0 with no round in common. */
  double offset(double gain) {
    double[] left = new double[ours.length];
    Arrays.setAll(left, i -> ours[i] - gain * theirs[i]);
    return left.length == 0 ? 0 : Statistics.median(left);
  }

  /** NaN if either series is constant, but for rounding errors. */
  private static double[] standardisedGaps(double[] x, double[] y) {
    double meanX = Statistics.mean(x);
    double meanY = Statistics.mean(y);
    double scaleX = scaleOf(x, meanX);
    double scaleY = scaleOf(y, meanY);
    double[] gaps = new double[x.length];
    for (int i = 0; i < gaps.length; i++) {
      gaps[i] = (x[i] - meanX) * scaleX - (y[i] - meanY) * scaleY;
    }
    return gaps;
  }

  private static double scaleOf(double[] values, double mean) {
    double deviation = Statistics.deviation(values);
    return deviation > 1e-12 * Math.abs(mean) ? 1 / deviation : Double.NaN;
  }

  private static double[] steps(double[] values) {
    double[] steps = new double[values.length - 1];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = values[i] - values[i + 1];
    }
    return steps;
  }

  private static double meanSize(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += Math.abs(value);
    }
    return sum / values.length;
  }
}
