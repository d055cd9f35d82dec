package io.wasserwatch.detect.drift;

import java.util.List;

/**
 * What one test makes of a window. A test that knows too little yet has infinite thresholds.
 *
 * @param past the views that it was compared with, all from before any episode
 * @param threshold the distance above which the view is odd
 * @param alone the distance above which one odd view is an alert
 * @param novelty the distance if the open episode counts as past too. This is what is learned
 * @param noveltyAlone what {@code alone} is if the episode's scores count too
 */
record TestResult(
    DriftTest test,
    QuantileVector view,
    List<QuantileVector> past,
    double distance,
    double threshold,
    double alone,
    double novelty,
    double noveltyAlone) {
  /** The distance in thresholds. */
  double ratio() {
    return distance == 0 || Double.isInfinite(threshold) ? 0 : distance / threshold;
  }

  boolean isOdd() {
    return distance > threshold;
  }

  /** From 0 at the threshold to 1 where one view is enough, on a logarithmic scale. */
  double evidence() {
    if (!isOdd()) {
      return 0;
    }
    return distance > alone ? 1 : StrictMath.log(ratio()) / StrictMath.log(alone / threshold);
  }
}
