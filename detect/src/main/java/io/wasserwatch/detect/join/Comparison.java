package io.wasserwatch.detect.join;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Comparator;

/** The exact distance from one window of a stream to a window of a partner. */
record Comparison(
    EmbeddedWindow own, EmbeddedWindow other, Verdict verdict, double distance, double threshold) {
  /**
   * The better verdict first, then the smaller name, so that a crowd of copies agrees on one
   * partner.
   */
  static final Comparator<Comparison> BEST_FIRST =
      Comparator.comparing(Comparison::verdict)
          .thenComparing(Comparison::partner, Names.ORDER)
          .thenComparingDouble(Comparison::distance)
          .thenComparingLong(one -> one.other.span().end());

  /** The share of the threshold up to which a match is close. */
  static final double CLOSE = 0.5;

  /** What the distance means, best first. */
  enum Verdict {
    CLOSE,
    MATCH,
    /** Within the radius, but independent samples of one distribution may be as alike. */
    CHANCE,
    /** Within the radius, but with too few distinct values for that to mean anything. */
    UNDECIDED,
    OUTSIDE
  }

  static Comparison of(EmbeddedWindow own, EmbeddedWindow other, MatchRule rule) {
    Metric metric = rule.metric();
    double distance = metric.fromNorm(metric.norm(own.function(), other.function()));
    double threshold = metric.fromNorm(rule.threshold(own, other));
    Verdict verdict;
    if (distance > threshold) {
      verdict = Verdict.OUTSIDE;
    } else if (!rule.canMatch(own) || !rule.canMatch(other)) {
      verdict = Verdict.UNDECIDED;
    } else if (!metric.isWasserstein() || Chance.isCopy(own, other, metric)) {
      verdict = distance <= CLOSE * threshold ? Verdict.CLOSE : Verdict.MATCH;
    } else {
      verdict = Verdict.CHANCE;
    }
    return new Comparison(own, other, verdict, distance, threshold);
  }

  String partner() {
    return other.stream();
  }

  boolean isMatch() {
    return verdict.compareTo(Verdict.CHANCE) <= 0;
  }

  /** The usual distance of independent samples of these sizes; 0 for curves. */
  double chance(Metric metric) {
    return own.function() instanceof QuantileFunction sample
        ? Chance.distance(sample, sample.count(), other.span().samples(), metric.p())
        : 0;
  }
}
