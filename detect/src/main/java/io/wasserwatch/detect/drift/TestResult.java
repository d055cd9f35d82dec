package io.wasserwatch.detect.drift;

/**
 * What one test makes of a window. Distances are norms in the data's units.
 *
 * @param threshold the distance above which the window is odd
 * @param singleWindowThreshold the distance above which an odd window is an alert on its own
 * @param reference the windows that it was compared with
 */
record TestResult(
    DriftTest test,
    double distance,
    double threshold,
    double singleWindowThreshold,
    Neighbours reference) {
  /** The distance in thresholds. */
  double ratio() {
    return distance == 0 ? 0 : distance / threshold;
  }

  boolean isOdd() {
    return distance > threshold;
  }

  /** From 0 at the threshold to 1 at the single-window threshold, on a logarithmic scale. */
  double evidence() {
    if (isConclusive()) {
      return 1;
    }
    return isOdd() && threshold > 0
        ? StrictMath.log(ratio()) / StrictMath.log(singleWindowThreshold / threshold)
        : 0;
  }

  boolean isConclusive() {
    return isOdd() && distance > singleWindowThreshold;
  }
}
