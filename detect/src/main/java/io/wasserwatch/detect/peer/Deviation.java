package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.drift.Severities;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;

/**
 * A window against what its stream's peers predict for it.
 *
 * @param distance a norm, as is the threshold
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Deviation(
    PeerWindow window,
    double[] observed,
    double[] expected,
    double distance,
    double threshold,
    Consensus consensus) {
  double ratio() {
    return distance == 0 ? 0 : distance / threshold;
  }

  /**
   * Whether a quarter of the window is as far out as a warning needs. A few wild readings are not.
   */
  boolean isBroad() {
    double[] gaps = new double[observed.length];
    Arrays.setAll(gaps, i -> Math.abs(observed[i] - expected[i]));
    return Statistics.quantile(gaps, 0.75) > Severities.WARNING * threshold;
  }

  /** The window's one value; NaN if it has several. */
  double constant() {
    return window.fingerprint().scale() == 0 ? window.fingerprint().level() : Double.NaN;
  }

  Alert.Evidence evidence(PeerMember member, Metric metric) {
    return Alert.Evidence.detailed(
        window.span(),
        metric.toString(),
        metric.fromNorm(distance),
        metric.fromNorm(threshold),
        new Detail.Peers(
            consensus.peers(),
            consensus.typicalFor(member),
            metric.fromNorm(member.usualDistance),
            profileOf(expected),
            profileOf(observed)));
  }

  private Profile profileOf(double[] cells) {
    return Profile.of(window.isCurve() ? Curve.of(cells) : QuantileFunction.of(cells));
  }

  /**
   * Names the level, the spread or the shape: whichever makes up most of the squared L2 distance.
   */
  String describe() {
    double level = Statistics.mean(observed) - Statistics.mean(expected);
    double spread = Statistics.spread(observed) - Statistics.spread(expected);
    double all = Statistics.distance(observed, expected, 2);
    double shape = Math.sqrt(Math.max(0, all * all - level * level - spread * spread));
    if (shape > Math.max(Math.abs(level), Math.abs(spread))) {
      return "its shape is " + Figures.of(all) + " away from what " + peers() + " predict";
    }
    return Math.abs(level) >= Math.abs(spread)
        ? contrast("level", Statistics.mean(observed), Statistics.mean(expected))
        : contrast("spread", Statistics.spread(observed), Statistics.spread(expected));
  }

  private String contrast(String aspect, double own, double predicted) {
    return "its "
        + aspect
        + " is "
        + Figures.resolving(own, own - predicted)
        + ", where "
        + peers()
        + " predict "
        + Figures.resolving(predicted, own - predicted);
  }

  String peers() {
    return "its " + consensus.peers() + " peers";
  }
}
