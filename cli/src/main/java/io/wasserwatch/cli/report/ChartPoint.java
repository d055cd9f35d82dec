package io.wasserwatch.cli.report;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.window.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One step of a chart: a window, or several neighbours in one.
 *
 * @param samples those of all its windows
 * @param level the mean
 * @param bands the values at {@link #PROBABILITIES}
 * @param worst the window with the largest distance for its threshold, so that no peak is lost
 */
record ChartPoint(
    long start,
    long end,
    long windows,
    long samples,
    double level,
    List<Double> bands,
    Score worst) {
  private static final List<Double> PROBABILITIES = List.of(0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0);

  static ChartPoint of(Score score) {
    Span span = score.window();
    List<Double> bands = PROBABILITIES.stream().map(p -> quantile(score.profile(), p)).toList();
    return new ChartPoint(
        span.start(), span.end(), 1, span.samples(), score.profile().level(), bands, score);
  }

  /** The 5%, median and 95% of what was normal for the worst window; empty if it was not judged. */
  List<Double> usual() {
    Profile usual = worst.usual();
    return usual == null
        ? List.of()
        : Stream.of(0.05, 0.5, 0.95).map(p -> quantile(usual, p)).toList();
  }

  /** A curve's quantiles are those of its heights. */
  private static double quantile(Profile profile, double probability) {
    List<Double> values = profile.values();
    return profile.isCurve()
        ? values.stream().sorted().toList().get((int) Math.round(probability * (values.size() - 1)))
        : values.get(profile.places().indexOf(probability));
  }

  /** Keeps the extremes, and averages the other quantiles, which gives the W2 barycentre. */
  ChartPoint join(ChartPoint other) {
    double share = (double) other.windows / (windows + other.windows);
    List<Double> joined = new ArrayList<>();
    int top = bands.size() - 1;
    joined.add(Math.min(bands.get(0), other.bands.get(0)));
    for (int i = 1; i < top; i++) {
      joined.add(bands.get(i) + share * (other.bands.get(i) - bands.get(i)));
    }
    joined.add(Math.max(bands.get(top), other.bands.get(top)));
    return new ChartPoint(
        Math.min(start, other.start),
        Math.max(end, other.end),
        windows + other.windows,
        samples + other.samples,
        level + share * (other.level - level),
        joined,
        excess(other.worst) > excess(worst) ? other.worst : worst);
  }

  private static double excess(Score score) {
    Double distance = score.distance();
    Double threshold = score.threshold();
    return distance == null || threshold == null
        ? -1
        : distance / Math.max(threshold, Double.MIN_NORMAL);
  }
}
