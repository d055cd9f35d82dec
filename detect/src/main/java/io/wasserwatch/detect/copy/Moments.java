package io.wasserwatch.detect.copy;

/**
 * The means and variances of two streams over the same windows. If the two are one feed, they give
 * its gain and offset.
 *
 * @param windows the number of windows, each of which has the same weight
 */
record Moments(
    double windows, double ownMean, double ownVariance, double otherMean, double otherVariance) {
  static final Moments NONE = new Moments(0, 0, 0, 0, 0);

  static Moments of(Part own, Part other) {
    return own.isExact() && other.isExact()
        ? new Moments(
            1,
            own.function().mean(),
            square(own.function().spread(2)),
            other.function().mean(),
            square(other.function().spread(2)))
        : ofCells(own, other);
  }

  static Moments ofCells(Part own, Part other) {
    return new Moments(1, mean(own.means()), own.variance(), mean(other.means()), other.variance());
  }

  Moments plus(Moments more) {
    double share = more.windows / (windows + more.windows);
    return new Moments(
        windows + more.windows,
        ownMean + share * (more.ownMean - ownMean),
        (1 - share) * (ownVariance + share * square(more.ownMean - ownMean))
            + share * more.ownVariance,
        otherMean + share * (more.otherMean - otherMean),
        (1 - share) * (otherVariance + share * square(more.otherMean - otherMean))
            + share * more.otherVariance);
  }

  /** None if either stream has been constant. */
  Rescaling rescaling() {
    double gain = Math.sqrt(ownVariance / otherVariance);
    double offset = ownMean - gain * otherMean;
    return gain > 0 && Double.isFinite(offset) ? new Rescaling(gain, offset) : Rescaling.NONE;
  }

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    return values[0] + sum / values.length;
  }

  static double variance(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += square(value - mean);
    }
    return sum / values.length;
  }

  private static double square(double value) {
    return value * value;
  }
}
