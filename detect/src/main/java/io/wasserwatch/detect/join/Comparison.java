package io.wasserwatch.detect.join;

import io.wasserwatch.detect.window.Span;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The exact distance from one window of a stream to a window of a partner.
 *
 * @param step which of the stream's windows was compared
 * @param spread the smaller spread of the two
 * @param partnerWindow when the partner had the data
 * @param chance the usual distance of independent samples of these sizes; 0 for curves
 */
public record Comparison(
    long step,
    String partner,
    Verdict verdict,
    double distance,
    double threshold,
    double spread,
    Span partnerWindow,
    double chance) {
  /**
   * The better verdict first, then the smaller name, so that a crowd of copies agrees on one
   * partner.
   */
  public static final Comparator<Comparison> BEST_FIRST =
      Comparator.comparing(Comparison::verdict)
          .thenComparing(Comparison::partner, Names.ORDER)
          .thenComparingDouble(Comparison::distance)
          .thenComparingLong(one -> one.partnerWindow.end());

  /** The share of the threshold up to which a match is close. */
  static final double CLOSE = 0.5;

  /** What the distance means, best first. */
  public enum Verdict {
    CLOSE,
    MATCH,
    /** Within the radius, but independent samples of one distribution may be as alike. */
    CHANCE,
    /** Within the radius, but with too few distinct values for that to mean anything. */
    UNDECIDED,
    OUTSIDE;

    public boolean isMatch() {
      return compareTo(CHANCE) <= 0;
    }
  }

  /** Measures a pair, and leaves out what {@link #withChance} adds. */
  static Comparison of(EmbeddedWindow own, EmbeddedWindow partner, MatchRule rule) {
    Metric metric = rule.metric();
    double distance = metric.fromNorm(own.normTo(partner, metric));
    double threshold = metric.fromNorm(rule.threshold(own, partner));
    Verdict verdict;
    if (distance > threshold) {
      verdict = Verdict.OUTSIDE;
    } else if (!rule.canMatch(own) || !rule.canMatch(partner)) {
      verdict = Verdict.UNDECIDED;
    } else if (!metric.isWasserstein() || Chance.isCopy(own, partner, metric)) {
      verdict = distance <= CLOSE * threshold ? Verdict.CLOSE : Verdict.MATCH;
    } else {
      verdict = Verdict.CHANCE;
    }
    return new Comparison(
        own.step(),
        partner.stream(),
        verdict,
        distance,
        threshold,
        Math.min(own.signature().spread(), partner.signature().spread()),
        partner.span(),
        0);
  }

  /**
   * Compares a window with a partner's windows within the horizon: the match that is nearest in
   * time, or else the closest window. Empty if the partner has none.
   */
  public static Optional<Comparison> between(
      EmbeddedWindow own, List<EmbeddedWindow> ofPartner, MatchRule rule) {
    List<EmbeddedWindow> nearestFirst =
        ofPartner.stream()
            .filter(other -> own.timeFrom(other) <= rule.horizon())
            .sorted(Comparator.comparingLong(own::timeFrom).thenComparingLong(EmbeddedWindow::step))
            .toList();
    Comparison closest = null;
    for (EmbeddedWindow other : nearestFirst) {
      Comparison next = of(own, other, rule);
      if (next.verdict.isMatch()) {
        return Optional.of(next.withChance(own, rule));
      }
      closest = closest == null || next.distance < closest.distance ? next : closest;
    }
    return Optional.ofNullable(closest).map(found -> found.withChance(own, rule));
  }

  /** Adds the figures about chance, which cost too much to work out for each candidate. */
  Comparison withChance(EmbeddedWindow own, MatchRule rule) {
    if (!(own.function() instanceof QuantileFunction sample)) {
      return this;
    }
    double usual =
        Chance.distance(sample, sample.count(), partnerWindow.samples(), rule.metric().p());
    return new Comparison(
        step, partner, verdict, distance, threshold, spread, partnerWindow, usual);
  }
}
