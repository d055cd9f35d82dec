package io.wasserwatch.detect.drift;

import java.time.Duration;

/** How far from its past a view of one window must be, given its test's past scores. */
record Thresholds(ObservedWindow observed, ReferenceModel model) {
  /** Windows of this length or longer are few enough for each odd one to be an alert. */
  private static final double LONG_WINDOW = (double) Duration.ofMinutes(15).toMillis();

  /** A distance over a device's many slices averages its noise out, and needs less room. */
  private static final double FOR_DEVICES = 0.55;

  /** Two points, or this share, are never a change of a curve's length. */
  private static final double LEAST_LENGTH_CHANGE = 0.05;

  /**
   * A warm-up of one repeated capture gives no score. Two captures differ by about twice the floor,
   * and by chance up to four times.
   */
  private static final double WITHOUT_SCORES = 5;

  /** The threshold, which is infinite while the test has seen too little. */
  double of(DriftTest test, QuantileVector view, ScoreHistory.Quantiles past) {
    DriftRule rule = observed.rule();
    double fewest = test == DriftTest.PROFILE ? 8 : Math.max(3, 2 * Math.sqrt(test.span));
    if (test != DriftTest.VALUES && test != DriftTest.STUCK && (double) past.count() < fewest) {
      return Double.POSITIVE_INFINITY;
    }
    double learned = learned(test, past);
    if (test == DriftTest.STUCK) {
      return learned;
    } else if (test == DriftTest.LENGTH) {
      return Math.max(learned, Math.max(2, LEAST_LENGTH_CHANGE * view.low()));
    }
    double least =
        Math.max(
            test.inViewUnits(Math.max(rule.leastChange(), observed.window().function().error())),
            view.roundingNoise());
    double threshold =
        Math.max(learned, floor(test, view) * (past.count() == 0 ? WITHOUT_SCORES : 1));
    if (!rule.learnsThreshold()) {
      threshold =
          Math.max(
              test.inViewUnits(rule.metric().toNorm(rule.threshold())),
              test == DriftTest.VALUES
                  ? 0
                  : test.viewsValues() ? test.multiple * past.p90() : threshold);
    }
    return Math.max(threshold, Math.max(least, Double.MIN_NORMAL));
  }

  /**
   * A multiple of the 90th percentile, which makes normal what a stream does a tenth of the time;
   * or on a spiky stream a multiple of the 99th. Both grow with the width of the scores: a curve's
   * lie close together and need little room, and those of a wandering or bursty stream need much.
   */
  private double learned(DriftTest test, ScoreHistory.Quantiles past) {
    double trust = Math.min(1, (double) past.count() / ReferenceModel.FEWEST_VIEWS);

    double body = test.multiple * past.p90() * (observed.grid().isForSlices() ? FOR_DEVICES : 1);
    double spiky = 0.3 * Math.min(past.width(), 6) * past.p99();
    double limit =
        switch (test) {
          // Runs and lengths have short tails.
          case STUCK, LENGTH -> body;
          case PROFILE -> Math.max(body, spiky);
          case VALUES, STEPS ->
              Math.max(
                  body * StrictMath.pow(Math.min(past.width(), Math.min(2, 1.2 + trust)), 1.2),
                  spiky);
          case FIVE, TWELVE, DAY ->
              Math.max(
                  body * StrictMath.pow(Math.min(past.width(), 2.5), 1.5 * trust),
                  1.5 * past.p99());
        };
    // A young stream has not shown all that it does. Overlapping views give fewer new scores.
    // A young device's scores are high already, since each comes from a whitening with less data.
    double youth = ScoreHistory.SETTLED * Math.sqrt(test.span) / (double) Math.max(1, past.count());
    return limit
        * (youth > 1 && !observed.grid().isForSlices() ? StrictMath.pow(youth, 0.45) : 1)
        * observed.rule().sensitivity().factor()
        * (test == DriftTest.STUCK || test == DriftTest.LENGTH ? 1 : model.samplesFactor(observed));
  }

  /** No threshold is below the view's sampling noise, or below the stream's grain. */
  private double floor(DriftTest test, QuantileVector view) {
    double windows = (double) model.windowsIn(test);
    if (observed.grid().isForCurves()) {
      return observed.grid().isForSlices()
          ? 0
          : 1.5 * observed.vector().roughness() / Math.sqrt(windows);
    }
    double samples = (double) view.samples();

    // One window's noise is its standard error. Several share the noise that single ones show.
    double noise =
        test.span > 1
            ? learned(DriftTest.VALUES, model.of(DriftTest.VALUES).history.beforeEpisode)
                / Math.sqrt(2 * windows)
            : test == DriftTest.PROFILE ? 0 : view.spread() / (Math.sqrt(samples) + 1);
    if (observed.window().isHeld()) {
      // A window of a held value's changes may hold one cycle fewer: up to two standard errors.
      noise = Math.max(noise, 2 * view.spread() / Math.sqrt(samples * windows));
    }
    // A median of several windows moves in whole steps, so they count for less than their number.
    return Math.max(noise, test.inViewUnits(model.grain.floor(samples * Math.sqrt(windows))));
  }

  /** How often a long window must be halved to give the stream's, from 0 to 4. */
  private double halvings() {
    return Math.max(
        0, Math.min(4, StrictMath.log(LONG_WINDOW / model.windowMillis()) / StrictMath.log(2)));
  }

  /**
   * The distance at which one view is an alert.
   *
   * <p>People count false alerts by the day, so the more windows a day has, the further out in the
   * scores' tail a lone one must lie. The tail is extrapolated as a power law: each halving of the
   * window multiplies by the step from the median to the 90th percentile, or on to the 99th if that
   * is larger. Both are bounded, so that very short or very uneven windows can still alert at once.
   */
  double alone(DriftTest test, ScoreHistory.Quantiles past, double threshold) {
    if (test == DriftTest.STEPS) {
      return Double
          .POSITIVE_INFINITY; // A burst is left to the test of values. Odd steps must last.
    }
    if (test == DriftTest.LENGTH) {
      return 2 * threshold; // Its few distinct scores say nothing of their tail.
    }
    if (past.p90() == 0 || test.span > 1 || test == DriftTest.STUCK) {
      return threshold;
    }

    double step = Math.max(past.width(), past.p99() / past.p90());
    double factor = StrictMath.pow(Math.min(step, 4), 0.85 * halvings());
    return Math.max(threshold, learned(test, past) * factor);
  }
}
