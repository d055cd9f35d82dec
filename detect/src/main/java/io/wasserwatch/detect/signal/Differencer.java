package io.wasserwatch.detect.signal;

import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.Histogram;
import java.time.Duration;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Turns one stream's running totals into what happened between them: a counter into its rate, and a
 * cumulative histogram into that of the new samples. Totals may come in any order, and wait until
 * all before them have come. Where several processes report under one name, each has its own base.
 *
 * <p>The first total only sets the base. So does one that fell, unless its start time shows that it
 * has counted from zero since the total before. If the counter's next move takes it back above
 * where it fell from, the fall was a failed read.
 */
public final class Differencer {
  private static final int COUNTER_LENGTH = 2;
  private static final int MOST_SOURCES = 1_000;

  /** Up to this exponent, a double holds a power of ten exactly. */
  private static final int EXACT_POWERS_OF_TEN = 22;

  /** A fallen total that has stood for more reads than this is taken at its word. */
  private static final int LONGEST_GLITCH = 10;

  /** A source that has been quiet for this long beside the others has ended. */
  private static final long SOURCE_LIFE = Duration.ofDays(1).toMillis();

  /** By the hash of what tells them apart, or 0. */
  final NavigableMap<Long, Source> sources = new TreeMap<>();

  static final class Source {
    long lastTime = Long.MIN_VALUE;
    double[] last = {};

    /**
     * As the records gave them, without the source. No histogram's has the length of a counter's.
     */
    final NavigableMap<Long, double[]> waiting = new TreeMap<>();

    /**
     * The time and the total before a counter fell, and the reads since; none once it has moved
     * again.
     */
    double[] beforeFall = {};
  }

  /** Takes the differences, each at the time of the later total. */
  public interface Sink {
    void rate(long time, double perSecond);

    void histogram(long time, Histogram added);
  }

  /** A total with its source as one more number. An empty histogram has no room for one. */
  public static double[] withSource(double[] total, int source) {
    if (source == 0 || total.length < COUNTER_LENGTH) {
      return total;
    }
    double[] longer = Arrays.copyOf(total, total.length + 1);
    longer[total.length] = source;
    return longer;
  }

  /** The length of a total without its source. A counter has 2 numbers, and a histogram 3n + 1. */
  public static int lengthWithoutSource(int length) {
    return length == COUNTER_LENGTH || length % 3 == 1 || length == 0 ? length : length - 1;
  }

  /** Whether a later total has been used already. */
  public boolean isLate(long time) {
    return time < lastUsed();
  }

  private long lastUsed() {
    long latest = Long.MIN_VALUE;
    for (Source source : sources.values()) {
      latest = Math.max(latest, source.lastTime);
    }
    return latest;
  }

  /** Adds a total. Of several at one time from one source, one counts, whatever their order. */
  public void add(long time, double[] numbers, int from, int to) {
    int end = from + lengthWithoutSource(to - from);
    long key = end == to ? 0 : (long) numbers[end];
    Source source =
        sources.size() < MOST_SOURCES
            ? sources.computeIfAbsent(key, any -> new Source())
            : sources.get(key);
    if (source != null && time > source.lastTime) {
      source.waiting.merge(
          time,
          Arrays.copyOfRange(numbers, from, end),
          (a, b) -> Arrays.compare(a, b) >= 0 ? a : b);
    }
  }

  /** The first stream watermark at which {@link #close} has work to do, or {@link Signal#NEVER}. */
  long nextClosing() {
    long next = Signal.NEVER;
    for (Source source : sources.values()) {
      next = source.waiting.isEmpty() ? next : Math.min(next, source.waiting.firstKey() + 1);
    }
    return next;
  }

  /**
   * Hands over, in order, the differences up to the totals that lie before the stream's watermark.
   */
  public void close(long streamWatermark, Sink sink) {
    for (long next = nextClosing();
        next != Signal.NEVER && next <= streamWatermark;
        next = nextClosing()) {
      long time = next - 1;
      long lastUsed = lastUsed();
      for (Source source : sources.values()) {
        double[] total = source.waiting.remove(time);
        if (total != null) {
          take(source, time, total, lastUsed, sink);
        }
      }
      sources
          .values()
          .removeIf(source -> source.waiting.isEmpty() && source.lastTime < time - SOURCE_LIFE);
    }
  }

  private void take(Source source, long time, double[] total, long lastUsed, Sink sink) {
    boolean isCounter = total.length == COUNTER_LENGTH;
    boolean hasBase = source.last.length > 0 && isCounter == (source.last.length == COUNTER_LENGTH);
    // A start that moves but stays before the last total is only a clock's jitter.
    boolean restarted =
        hasBase
            ? total[0] != source.last[0] && total[0] >= (double) source.lastTime
            : source.last.length == 0
                && lastUsed != Long.MIN_VALUE
                && total[0] >= (double) lastUsed;
    if (restarted && isCounter) {
      source.beforeFall = new double[0];
      rate(time, total[1], time - total[0], sink);
    } else if (hasBase && isCounter) {
      count(source, time, total[1], sink);
    } else if (restarted || hasBase) {
      Histogram all = Histogram.of(total, 1, total.length);
      (restarted ? Optional.of(all) : all.since(Histogram.of(source.last, 1, source.last.length)))
          .filter(added -> added.count() > 0)
          .ifPresent(added -> sink.histogram(time, added));
    }
    source.last = total;
    source.lastTime = time;
  }

  private static void count(Source source, long time, double total, Sink sink) {
    double added = rise(source.last[1], total);
    double[] before = source.beforeFall;
    if (added < 0) {
      source.beforeFall =
          before.length > 0 ? before : new double[] {(double) source.lastTime, source.last[1], 0};
    } else if (before.length > 0 && total >= before[1]) {
      rate(time, rise(before[1], total), time - before[0], sink);
    } else if (before.length == 0 || added > 0 || ++before[2] > LONGEST_GLITCH) {
      rate(time, added, (double) (time - source.lastTime), sink);
    }
    if (added > 0) {
      source.beforeFall = new double[0];
    }
  }

  /**
   * The difference to 14 digits of the total. Beyond those it holds only the error of writing
   * decimals in binary, which would make equal rises look like different values.
   */
  private static double rise(double from, double to) {
    double decimals = 13 - Math.floor(StrictMath.log10(Math.max(Math.abs(from), Math.abs(to))));
    if (decimals < 1 || decimals > EXACT_POWERS_OF_TEN) {
      return to - from;
    }
    double scale = Math.pow(10, decimals);
    return Math.rint((to - from) * scale) / scale;
  }

  private static void rate(long time, double added, double millis, Sink sink) {
    if (added >= 0 && millis > 0) {
      sink.rate(time, Math.min(1_000 * added / millis, UnitFunction.MAX_MAGNITUDE));
    }
  }
}
