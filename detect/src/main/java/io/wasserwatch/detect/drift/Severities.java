package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import java.util.List;

/** How much a change matters. */
public final class Severities {
  /** In thresholds. Most false alerts on labelled data lie below it, and most incidents above. */
  public static final double WARNING = 1.5;

  /** No healthy stream gets this many thresholds out by chance. */
  public static final double CRITICAL = 5;

  /** A change that has come this often is for the record, unless it is twice the threshold. */
  private static final int FAMILIAR = 3;

  /** A flat gauge that moves by less than this share is for the record. Five times it is grave. */
  private static final double TRIFLE = 0.05;

  private Severities() {}

  static Alert.Rating of(Assessment assessment, DriftState stream, Alert.SeenBefore seen) {
    DriftRule rule = assessment.observed().rule();
    TestResult values = assessment.values();
    double ratio = assessment.largest(TestResult::ratio);
    // A longer view's threshold can be tiny on a bursty stream, whose bursts single windows know.
    double size =
        assessment.largest(
            result ->
                result.test().viewsValues()
                    ? Math.min(result.ratio(), result.distance() / values.threshold())
                    : 0);
    double share = shareOfFlatLevel(assessment, stream.model.grain);
    // Until two days are known, a gradual change may be a daily cycle.
    boolean mayBeCycle =
        stream.episode.gradual
            && stream.age() < 2 * Views.DAY
            && rule.accepts()
            && rule.learnsThreshold();
    boolean isRoutine =
        !assessment.isStuck()
            && stream.episode.shown.faultLike(assessment).isEmpty()
            && (mayBeCycle
                || (seen.count() >= FAMILIAR && size < 2)
                || share < TRIFLE
                // New bounds move a histogram's samples within their old buckets.
                || assessment.distance() < stream.model.grain.blur);
    Alert.Severity severity = Alert.Severity.WARNING;
    if (isRoutine || (!assessment.isStuck() && ratio < WARNING)) {
      severity = Alert.Severity.INFO;
    } else if (size >= CRITICAL && share >= CRITICAL * TRIFLE) {
      severity = Alert.Severity.CRITICAL;
    }
    // A day's mean has no onset, so it says nothing that other alerts begin with it.
    boolean stands = isRoutine || assessment.decisive().test() == DriftTest.DAY;
    return new Alert.Rating(severity, seen, Math.round(stream.model.windowMillis()), stands);
  }

  /**
   * A flat gauge has no noise to measure a change by, so it is measured by its level. Infinite for
   * any other stream, and for one whose rounding is coarse enough to measure by.
   */
  private static double shareOfFlatLevel(Assessment assessment, Grain grain) {
    List<QuantileVector> past = assessment.values().past();
    if (!assessment.observed().rule().learnsThreshold()
        || 2 * past.stream().filter(QuantileVector::isConstant).count() <= past.size()) {
      return Double.POSITIVE_INFINITY;
    }
    double level =
        Math.abs(Quartiles.median(past.stream().mapToDouble(QuantileVector::level).toArray()));
    return grain.step() < TRIFLE * TRIFLE * level
        ? assessment.largest(
                result -> result.isOdd() && result.test().viewsValues() ? result.distance() : 0)
            / level
        : Double.POSITIVE_INFINITY;
  }
}
