package io.wasserwatch.detect.drift;

import java.util.List;

/** A sample of one test's past scores, and their quantiles. */
final class ScoreHistory {
  /** With fewer scores the 90th percentile is too often too low, and each new one may move it. */
  static final int SETTLED = 48;

  /**
   * The latest scores of a view of several windows wait, or a creep would raise its own threshold.
   */
  private static final int WAITING = SETTLED / 2;

  private final DriftTest test;
  final Sample<Double, ScoreList> scores = new Sample<>(new ScoreList());

  Quantiles latest = Quantiles.NONE;

  /** Those from before the open episode, by which it is judged. */
  Quantiles beforeEpisode = Quantiles.NONE;

  /** The scores that were kept since the quantiles were taken. */
  int unranked;

  ScoreHistory(DriftTest test) {
    this.test = test;
  }

  /** Of so many scores, those that were not kept included. */
  record Quantiles(long count, double median, double p90, double p99) {
    static final Quantiles NONE = new Quantiles(0, 0, 0, 0);

    /** How far the scores are spread: near 1 for a curve's, and 2 or more on a heavy tail. */
    double width() {
      return median == 0 ? Double.POSITIVE_INFINITY : p90 / median;
    }
  }

  void add(double score, double horizon) {
    // The values keep enough scores for a 99th percentile, and for a score's p.
    int capacity = test == DriftTest.VALUES ? 512 : 128;

    if (scores.offer(score, capacity, horizon)
        && (scores.items.size() <= SETTLED || ++unranked > SETTLED / 4)) {
      rank();
    }
  }

  /** Ranks are rounded down, so that one absurd score among a few is never the quantile. */
  private void rank() {
    int size = scores.items.size();
    List<Double> sorted =
        scores.items.sorted(size - Math.min(test.span > 1 ? WAITING : 0, size / 3));
    int last = sorted.size() - 1;
    latest =
        new Quantiles(
            scores.seen,
            sorted.get(last / 2),
            sorted.get(9 * last / 10),
            sorted.get(99 * last / 100));
    unranked = 0;
  }

  /** Keeps only the last scores if they lie far higher, as after a change to a noisier state. */
  boolean adaptTo(long count, double horizon) {
    double share =
        Math.min(1, (double) count / Math.min((double) Math.max(1, scores.seen), horizon));
    List<Double> last =
        scores.items.subList((int) ((1 - share) * scores.items.size()), scores.items.size());
    boolean isNoisier =
        10 * last.stream().filter(score -> score > 2 * beforeEpisode.p90()).count() > last.size();
    if (isNoisier) {
      scores.seen = count;
      scores.items.subList(0, scores.items.size() - last.size()).clear();
      rank();
    }
    return isNoisier;
  }

  /** The share of the past scores that are at least this one, with itself counted. */
  double shareFrom(double score) {
    return (1.0 + scores.items.stream().filter(past -> past >= score * (1 - 1e-6)).count())
        / (1 + scores.items.size());
  }
}
