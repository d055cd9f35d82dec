package io.wasserwatch.detect.silence;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The gaps between one stream's records, and the longest that is no silence.
 *
 * <p>That is five times the second longest recent gap: five missed records of a punctual stream,
 * and about thirty mean gaps of one that reports at random. Longer gaps are pauses, and are kept
 * apart, so that two outages do not make a five times longer one normal.
 */
final class Pace {
  static final long UNKNOWN = Long.MAX_VALUE;

  private static final double FACTOR = 5;

  /** With fewer gaps the longest ones have not been seen yet, and the limit is wider. */
  private static final int ENOUGH = 24;

  /** The recent gaps are those of the current block and the one before. */
  private static final int BLOCK = 256;

  private static final double HABIT_MARGIN = 1.25;
  private static final long HABIT_MEMORY = Duration.ofDays(30).toMillis();
  private static final int MOST_PAUSES = 8;

  /** The two longest gaps of the current block, then those of the one before. */
  private long[] longest = new long[4];

  private long gaps;
  private long spanned;
  private double meanGap;
  private List<Pause> pauses = new ArrayList<>();

  private record Pause(long length, long end) {}

  /**
   * Takes the time from one record to the next.
   *
   * @param perRecord the mean gap over the records that came with this one
   */
  void learn(long gap, double perRecord, long end, SilenceRule rule) {
    pauses.removeIf(pause -> pause.end() < end - HABIT_MEMORY);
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
      return Math.max(rule.after(), Beats.SLOT);
    }
    if (gaps < rule.warmUpGaps() || spanned < rule.warmUpMillis()) {
      return UNKNOWN;
    }
    long habit = rule.learnsHabits() && pauses.size() > 1 ? pauses.get(1).length() : 0;
    return Math.max(byGaps(rule), Math.round(HABIT_MARGIN * habit));
  }

  double meanGap() {
    return meanGap;
  }

  private long byGaps(SilenceRule rule) {
    long[] sorted = longest.clone();
    Arrays.sort(sorted);
    double factor = FACTOR * Math.max(1, Math.sqrt((double) ENOUGH / gaps));
    // A stream is not silent while the job would still wait for its records.
    long least = Math.max(2 * Beats.SLOT, rule.patience().lateness() + rule.patience().idle());
    return Math.max(least, Math.round(factor * sorted[2]));
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeSteps(out, longest);
    Bytes.writeCount(out, gaps);
    Bytes.writeCount(out, spanned);
    out.writeDouble(meanGap);
    Bytes.writeAll(
        out,
        pauses,
        (pause, to) -> {
          Bytes.writeCount(to, pause.length());
          to.writeLong(pause.end());
        });
  }

  static Pace readFrom(DataInput in) throws IOException {
    Pace pace = new Pace();
    pace.longest = Bytes.readSteps(in);
    pace.gaps = Bytes.readCount(in);
    pace.spanned = Bytes.readCount(in);
    pace.meanGap = in.readDouble();
    pace.pauses = Bytes.readAll(in, from -> new Pause(Bytes.readCount(from), from.readLong()));
    return pace;
  }
}
