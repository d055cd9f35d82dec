package io.wasserwatch.job.source;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.edge.Bundle;
import org.jspecify.annotations.Nullable;

/**
 * A bundle that is being collected in two passes: the first counts its records, and the second
 * copies them.
 */
final class OpenBundle {
  /** Numbers in one bundle, unless a single record has more. */
  static final int LONGEST = 8_192;

  /**
   * A record further ahead than this would keep its bundle in memory for long, and starts another.
   */
  private static final int MOST_GAPS_AHEAD = 64;

  private static final long MINUTE = 60_000;
  private static final long[] NONE = {};

  private final Series series;
  private final Observation.Kind kind;
  private long lastTime;

  /** Between two records of the stream in a row, also in its bundles before; 0 if not known. */
  private long shortestGap;

  private int size;
  private int length;

  private int filled;
  private long[] times = NONE;
  private long[] ends = NONE;

  private double[] numbers = {};

  OpenBundle(Series series, Observation first, @Nullable OpenBundle before) {
    lastTime = before == null ? first.time() : before.lastTime;
    shortestGap = before == null ? 0 : before.shortestGap;
    this.series = series;
    kind = first.kind();
  }

  /** Whether a record may join. It may also be out of order within a minute. */
  boolean takes(Observation next) {
    WindowSpec spec = series.spec();
    long slot = spec.isDuration() ? Math.min(spec.slide(), MINUTE) : 1;
    long ahead = Math.floorDiv(next.time(), slot) - Math.floorDiv(lastTime, slot);
    return length + next.numbers().length <= LONGEST
        && next.kind() == kind
        && next.group().equals(series.group())
        && ahead >= 0
        && ahead * slot / Math.max(slot, shortestGap) <= MOST_GAPS_AHEAD;
  }

  /** Counts a record of this many numbers. */
  void expect(long time, int count) {
    long gap = Math.abs(time - lastTime);
    shortestGap = gap > 0 && (shortestGap == 0 || gap < shortestGap) ? gap : shortestGap;
    lastTime = time;
    size++;
    length += count;
  }

  /** Takes the next of the counted records: its several numbers, or else its single one. */
  void fill(long time, double single, double @Nullable [] several) {
    if (filled == 0) {
      times = new long[size];
      ends = new long[size];

      numbers = size == 1 && several != null ? several : new double[length];
    }
    int start = filled == 0 ? 0 : (int) ends[filled - 1];
    if (several == null) {
      numbers[start] = single;
    } else if (size > 1) {
      System.arraycopy(several, 0, numbers, start, several.length);
    }
    times[filled] = time;

    ends[filled++] = start + (several == null ? 1L : several.length);
  }

  Bundle close() {
    return new Bundle(series, kind.layout(), times, ends, numbers, null);
  }
}
