package io.wasserwatch.benchmarks.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** An alert, from the window that raised it to the one that ended it, or the feed's length. */
record Episode(int start, int end) {
  /** Each run of flagged windows after the warm-up. Asks about every window once, in order. */
  static List<Episode> runs(Feed feed, Predicate<double[]> flagged) {
    List<Episode> runs = new ArrayList<>();
    int length = feed.windows().size();
    int start = -1;
    for (int window = 0; window <= length; window++) {
      boolean on =
          window < length && flagged.test(feed.windows().get(window)) && window >= feed.warmUp();
      if (on && start < 0) {
        start = window;
      } else if (!on && start >= 0) {
        runs.add(new Episode(start, window));
        start = -1;
      }
    }
    return runs;
  }
}
