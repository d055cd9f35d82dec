package io.wasserwatch.benchmarks.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * An alert, from the row at which it was raised to the one that ended it, or the stream's length.
 *
 * @param pages whether it is above {@code info}, as every alert of a peer is
 */
record AlertRows(int start, int end, boolean pages) {
  /** Each run of flagged windows after the warm-up. Asks about every window once, in order. */
  static List<AlertRows> runs(SampleStream stream, Predicate<double[]> flagged) {
    List<AlertRows> runs = new ArrayList<>();
    int seen = 0;
    boolean wasOn = false;
    for (SampleStream.RawWindow window : stream.windows()) {
      boolean on = flagged.test(window.samples()) && seen >= stream.warmUp();
      if (on && !wasOn) {
        runs.add(new AlertRows(window.lastRow(), stream.rows(), true));
      } else if (!on && wasOn) {
        endLast(runs, window.lastRow());
      }
      wasOn = on;
      seen++;
    }
    return runs;
  }

  static void endLast(List<AlertRows> alerts, int row) {
    AlertRows last = alerts.remove(alerts.size() - 1);
    alerts.add(new AlertRows(last.start, row, last.pages));
  }
}
