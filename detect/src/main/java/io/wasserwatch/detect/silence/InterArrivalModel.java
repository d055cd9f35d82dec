package io.wasserwatch.detect.silence;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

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

  private static final double ROUTINE_MARGIN = 1.25;
  private static final long ROUTINE_MEMORY = Duration.ofDays(30).toMillis();
  private static final int MOST_PAUSES = 8;

  /** The two longest gaps of the current block, then those of the one before. */
  long[] longest = new long[4];

  long gaps;
  long spanned;
  double meanGap;
  List<Pause> pauses = new ArrayList<>();

  record Pause(long length, long end) {}

  /**
   * Takes the time from one record to the next.
   *
   * @param perRecord the mean gap over the records that came with this one
   */
  void learn(long gap, double perRecord, long end, SilenceRule rule) {
    pauses.removeIf(pause -> pause.end() < end - ROUTINE_MEMORY);
    spanned += gap;
    if (gaps >= rule.warmUpGaps() && gap > byGaps(rule)) {
      pauses.add(new Pause(gap, end));
      pauses.sort(Comparator.comparingLong(Pause::length).thenComparingLong(Pause::end).reversed());
      pauses.subList(Math.min(MOST_PAUSES, pauses.size()), pauses.size()).clear();
      return;
    }
    if (gaps++ % BLOCK == 0) {
      longest = new long[] {0, 0, longest[0], longest[1]};
    }
    longest[1] = Math.max(longest[1], Math.min(longest[0], gap));
    longest[0] = Math.max(longest[0], gap);
    meanGap += (perRecord - meanGap) / Math.min(gaps, BLOCK);
  }

  /** The longest gap that is no silence, or {@link #UNKNOWN} during the warm-up. */
  long limit(SilenceRule rule) {
    if (rule.after() != SilenceRule.LEARNED) {
      return Math.max(rule.after(), HeartbeatBuffer.SLOT);
    }
    if (gaps < rule.warmUpGaps() || spanned < rule.warmUpMillis()) {
      return UNKNOWN;
    }
    long routine = rule.learnsRoutines() && pauses.size() > 1 ? pauses.get(1).length() : 0;
    return Math.max(byGaps(rule), Math.round(ROUTINE_MARGIN * routine));
  }

  double meanGap() {
    return meanGap;
  }

  private long byGaps(SilenceRule rule) {
    long[] sorted = longest.clone();
    Arrays.sort(sorted);
    double factor = FACTOR * Math.max(1, Math.sqrt((double) ENOUGH / gaps));
    // A stream is not silent while the job would still wait for its records.
    long least = Math.max(2 * HeartbeatBuffer.SLOT, rule.tolerance().lead());
    return Math.max(least, Math.round(factor * sorted[2]));
  }
}
