package io.wasserwatch.window;

import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.Histogram;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Turns one stream's running totals into what happened between them: a counter into its rate, and a
 * cumulative histogram into that of the new samples. Totals may come in any order, and wait until
 * all before them have come.
 *
 * <p>The first total only sets the base. So does one that fell, unless its start time shows that it
 * has counted from zero since the total before.
 */
public final class Differencer {
  private static final int COUNTER_LENGTH = 2;

  /** In the layouts of {@link NumberLayout}. No histogram's has the length of a counter's. */
  final NavigableMap<Long, double[]> waiting = new TreeMap<>();

  double[] last = {};
  long lastTime = Long.MIN_VALUE;

  /** Takes the differences, each at the time of the later total. */
  public interface Sink {
    void rate(long time, double perSecond);

    void histogram(long time, Histogram added);
  }

  /** Whether a later total has been used already. */
  public boolean isLate(long time) {
    return time < lastTime;
  }

  /** Adds a total. Of several at one time, one counts, whatever their order. */
  public void add(long time, double[] numbers, int from, int to) {
    if (time > lastTime) {
      waiting.merge(
          time, Arrays.copyOfRange(numbers, from, to), (a, b) -> Arrays.compare(a, b) >= 0 ? a : b);
    }
  }

  /**
   * The first stream watermark at which {@link #close} has work to do, or {@link Windower#NEVER}.
   */
  long nextClosing() {
    return waiting.isEmpty() ? Windower.NEVER : waiting.firstKey() + 1;
  }

  /**
   * Hands over, in order, the differences up to the totals that lie before the stream's watermark.
   */
  public void close(long streamWatermark, Sink sink) {
    while (!waiting.isEmpty() && waiting.firstKey() < streamWatermark) {
      Map.Entry<Long, double[]> next = waiting.pollFirstEntry();
      double[] total = next.getValue();
      if (last.length > 0 && total.length == COUNTER_LENGTH && last.length == COUNTER_LENGTH) {
        rate(next.getKey(), total, sink);
      } else if (last.length > 0
          && total.length != COUNTER_LENGTH
          && last.length != COUNTER_LENGTH) {
        histogram(next.getKey(), total, sink);
      }
      last = total;
      lastTime = next.getKey();
    }
  }

  private void rate(long time, double[] total, Sink sink) {
    boolean restarted = restarted(total);
    double added = restarted ? total[1] : total[1] - last[1];
    double millis = time - (restarted ? total[0] : (double) lastTime);
    if (added >= 0 && millis > 0) {
      sink.rate(time, Math.min(1_000 * added / millis, UnitFunction.MAX_MAGNITUDE));
    }
  }

  private void histogram(long time, double[] total, Sink sink) {
    Histogram all = Histogram.of(total, 1, total.length);
    (restarted(total) ? Optional.of(all) : all.since(Histogram.of(last, 1, last.length)))
        .filter(added -> added.count() > 0)
        .ifPresent(added -> sink.histogram(time, added));
  }

  /** A start that moves but stays before the last total is only a clock's jitter. */
  private boolean restarted(double[] total) {
    return total[0] != last[0] && total[0] >= (double) lastTime;
  }

  boolean isOpenBeyond(long time, int count) {
    return Windower.hasAtLeast(waiting, time, count);
  }
}
