package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.signal.Differencer;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Observation.Kind;
import io.wasserwatch.sketch.Histogram;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Hands on observations as the job would see them: counters as rates, and cumulative histograms as
 * their differences. Totals wait for the end of the input, since they may come in any order.
 */
final class Differences implements Consumer<Observation> {
  /** About the heap that a total takes beside its numbers. */
  private static final int OVERHEAD = 100;

  private final Consumer<Observation> next;
  private final Map<String, Totals> streams = new HashMap<>();
  private long bytesHeld;
  private long skipped;

  Differences(Consumer<Observation> next) {
    this.next = next;
  }

  @Override
  public void accept(Observation one) {
    if (!one.kind().layout().isCumulative()) {
      next.accept(one);
      return;
    }
    Totals totals = streams.computeIfAbsent(one.stream(), name -> new Totals(one));
    // This lists the stream even if it never has a difference, and counts what is missing.
    Kind kind = one.kind() == Kind.COUNTER ? Kind.READING : Kind.HISTOGRAM;
    totals.hand(one.time(), kind, new double[0], one.missing());
    if (totals.differencer.isLate(one.time())) {
      skipped++;
    } else if (one.numbers().length > 0) {
      totals.differencer.add(one.time(), one.numbers(), 0, one.numbers().length);
      bytesHeld += OVERHEAD + (long) Double.BYTES * one.numbers().length;
    }
    if (bytesHeld > Runtime.getRuntime().maxMemory() / 2) {
      flush();
    }
  }

  /** Takes the differences of all that waits. */
  void finish(Terminal terminal) {
    flush();
    if (skipped > 0) {
      terminal.warn(
          "too many totals to sort in memory: "
              + Words.number(skipped)
              + " that were out of order are not counted here; 'run' uses them all");
    }
  }

  private void flush() {
    streams.values().forEach(totals -> totals.differencer.close(Long.MAX_VALUE, totals));
    bytesHeld = 0;
  }

  private final class Totals implements Differencer.Sink {
    private final Differencer differencer = new Differencer();
    private final Observation first;

    Totals(Observation first) {
      this.first = first;
    }

    @Override
    public void rate(long time, double perSecond) {
      hand(time, Kind.READING, new double[] {perSecond}, 0);
    }

    @Override
    public void histogram(long time, Histogram added) {
      hand(time, Kind.HISTOGRAM, added.toArray(), 0);
    }

    void hand(long time, Kind kind, double[] numbers, int missing) {
      next.accept(new Observation(first.stream(), first.group(), time, kind, numbers, missing));
    }
  }
}
