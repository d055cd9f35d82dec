package io.wasserwatch.detect.drift;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A thinned sample of one test's past scores, and the threshold that follows from their quantiles.
 * The quantiles change only in {@link #refresh}, so an episode is judged by those from before it.
 */
final class ScoreHistory {
  /** With fewer scores the 90th percentile is too often too low, so the threshold is raised. */
  static final int SETTLED = 48;

  /** The multiple of the 90th percentile that scores with a long tail need. */
  static final double WIDEST_MULTIPLE = 3.5;

  /** Enough for a 99th percentile. */
  private static final int CAPACITY = 512;

  /** Windows of this length or longer are few enough for each odd one to be an alert. */
  private static final double LONG_WINDOW = (double) Duration.ofMinutes(15).toMillis();

  /** Each score's high 32 bits, about six digits, oldest first. The ints sort as the scores do. */
  int[] scores = new int[0];

  final Thinning thinning = new Thinning();

  /** The number of scores that the quantiles rest on, and of those that have come since. */
  int ranked;

  int unranked;
  double median;
  double p90;
  double p99;

  /** Offers a score to a sample that is to span the given number of them. */
  void add(double score, double horizon) {
    if (!thinning.keepsNext()) {
      return;
    }
    int[] all = Arrays.copyOf(scores, scores.length + 1);
    all[scores.length] = (int) (Double.doubleToLongBits(score) >>> Integer.SIZE);
    if (all.length <= CAPACITY) {
      scores = all;
    } else if (thinning.halves(CAPACITY, horizon)) {
      scores = IntStream.rangeClosed(0, CAPACITY / 2).map(i -> all[2 * i]).toArray();
    } else {
      scores = Arrays.copyOfRange(all, 1, all.length);
    }
    unranked++;
  }

  /** Takes the quantiles from all scores. */
  void refresh() {
    rank(scores.length);
  }

  /** Takes them from the older half, so that a creep cannot raise its own threshold in time. */
  void refreshFromOlderHalf() {
    rank(Math.max(Math.min(scores.length, SETTLED), scores.length / 2));
  }

  private void rank(int oldest) {
    // Once they are settled, a few more scores hardly move the quantiles, and are not worth a sort.
    if (unranked <= (ranked < SETTLED ? 0 : SETTLED / 4)) {
      return;
    }
    int[] sorted = Arrays.copyOf(scores, oldest);
    Arrays.sort(sorted);
    median = quantile(sorted, 0.5);
    p90 = quantile(sorted, 0.9);
    p99 = quantile(sorted, 0.99);
    ranked = oldest;
    unranked = 0;
  }

  /** Rounds the rank down, so that one absurd score among a few is never the quantile. */
  private static double quantile(int[] sorted, double share) {
    return Double.longBitsToDouble(
        (long) sorted[(int) (share * (sorted.length - 1))] << Integer.SIZE);
  }

  boolean isEmpty() {
    return ranked == 0;
  }

  /**
   * What a threshold is raised by that rests on so few scores. It grows faster than the standard
   * error does, since a young stream has also not shown all that it does.
   */
  static double smallSampleFactor(int scores) {
    return scores >= SETTLED ? 1 : Math.min(4, StrictMath.pow((double) SETTLED / scores, 0.75));
  }

  double smallSampleFactor() {
    return smallSampleFactor(ranked);
  }

  /** The larger of two multiples: of the 90th percentile, and of the 99th. */
  double multiple(double timesP90, double timesP99) {
    return Math.max(timesP90 * p90, timesP99 * p99);
  }

  /**
   * The factor on the threshold for a window that is to be an alert on its own.
   *
   * <p>People count false alerts by the day, so the more windows a day has, the further out in the
   * scores' tail a lone one must lie. The tail is extrapolated as a power law: each time the
   * windows are half as long, the factor grows by the ratio of the 90th percentile to the median,
   * or by the same step from the 90th to the 99th if that is larger. Both are bounded, so that a
   * stream of very short or very uneven windows can still alert at once.
   */
  double singleWindowFactor(double windowMillis) {
    double halvings = StrictMath.log(LONG_WINDOW / windowMillis) / StrictMath.log(2);
    if (halvings <= 0 || median == 0) {
      return 1;
    }
    // The median and the 90th percentile are log10(5) decades of probability apart.
    double step = Math.max(p90 / median, StrictMath.pow(p99 / p90, StrictMath.log10(5)));
    return StrictMath.pow(Math.min(step, 4), Math.min(halvings, 4));
  }

  /**
   * A multiple of the 90th percentile for a distance over many coordinates. The more of them vary
   * independently, the closer together the scores lie, and the less it takes to be far out.
   */
  double multipleForSpread(double least, double power) {
    return median == 0
        ? WIDEST_MULTIPLE
        : Math.min(WIDEST_MULTIPLE, least * StrictMath.pow(p90 / median, power));
  }
}
