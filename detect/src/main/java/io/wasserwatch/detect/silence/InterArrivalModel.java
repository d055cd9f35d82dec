package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Layout.Count;

/**
 * The gaps between one stream's records, and the longest gap that is not a silence.
 *
 * <p>That is five times the second longest recent gap: five missed records of a punctual stream,
 * and about thirty mean gaps of one that reports at random. Longer gaps are kept apart as pauses,
 * so that two outages do not make a five times longer one normal.
 */
final class InterArrivalModel {
  static final long UNKNOWN = Long.MAX_VALUE;

  private static final double FACTOR = 5;

  /** With fewer gaps the longest ones have not been seen yet, and the limit is wider. */
  private static final int ENOUGH = 24;

  /** The recent gaps are those of the current block and the one before. */
  private static final int BLOCK = 256;

  /** The two longest gaps of the current block, then those of the one before. */
  private long[] longest = new long[4];

  @Count private long gaps;
  @Count private long spanned;
  double meanGap;
  final Pauses pauses = new Pauses();

  /**
   * Takes the time from one record to the next.
   *
   * @param perRecord the mean gap over the records that came with this one
   */
  void learn(long gap, double perRecord, long end, SilenceRule rule) {
    spanned += gap;
    boolean isWarm = gaps >= rule.warmUpGaps();
    // A night may come before the usual gaps are known.
    if (gap > (isWarm ? byGaps(rule) : Pauses.SAME_TIME)) {
      pauses.add(gap, end);
      if (isWarm) {
        return;
      }
    }
    if (gaps++ % BLOCK == 0) {
      longest = new long[] {0, 0, longest[0], longest[1]};
    }
    longest[1] = Math.max(longest[1], Math.min(longest[0], gap));
    longest[0] = Math.max(longest[0], gap);
    meanGap += (perRecord - meanGap) / Math.min(gaps, BLOCK);
  }

  /**
   * The longest gap that is no silence at any time of day, or {@link #UNKNOWN} during the warm-up.
   */
  long limit(SilenceRule rule) {
    if (rule.after() != SilenceRule.LEARNED) {
      return leastLimit(rule);
    }
    return gaps < rule.warmUpGaps() || spanned < rule.warmUpMillis() ? UNKNOWN : byGaps(rule);
  }

  /** No limit is shorter until so many more gaps have been learned. */
  long leastLimitWithin(int moreGaps, SilenceRule rule) {
    // The current block's gaps are still recent throughout the next block.
    boolean staysRecent = rule.after() == SilenceRule.LEARNED && moreGaps < BLOCK;
    return Math.max(leastLimit(rule), staysRecent ? Math.round(FACTOR * longest[1]) : 0);
  }

  /** No limit is shorter. A stream is not silent while the job would still wait for its records. */
  private static long leastLimit(SilenceRule rule) {
    return rule.after() == SilenceRule.LEARNED
        ? Math.max(2 * HeartbeatBuffer.SLOT, rule.tolerance().lead())
        : Math.max(rule.after(), HeartbeatBuffer.SLOT);
  }

  private long byGaps(SilenceRule rule) {
    long second = Math.max(Math.min(longest[0], longest[2]), Math.max(longest[1], longest[3]));
    double factor = gaps >= ENOUGH ? FACTOR : FACTOR * Math.sqrt((double) ENOUGH / gaps);
    return Math.max(leastLimit(rule), Math.round(factor * second));
  }
}
