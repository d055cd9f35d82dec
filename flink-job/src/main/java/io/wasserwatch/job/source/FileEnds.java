package io.wasserwatch.job.source;

import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.Bundle;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The streams of one file, and how far the file goes. Rows of missing values count too. */
final class FileEnds {
  /** Each stream's latest time, and the one before, since one stray time is not progress. */
  private final Map<Series, long[]> latest = new HashMap<>();

  void add(Series series, long... times) {
    long[] two =
        latest.computeIfAbsent(series, first -> new long[] {Long.MIN_VALUE, Long.MIN_VALUE});
    for (long time : times) {
      two[1] = Math.max(two[1], Math.min(two[0], time));
      two[0] = Math.max(two[0], time);
    }
  }

  /** Tells each stream where the file ends. */
  Stream<Bundle> bundles() {
    long[] reached =
        latest.values().stream()
            .mapToLong(two -> two[1] == Long.MIN_VALUE ? two[0] : two[1])
            .toArray();
    long end = reached.length == 0 ? 0 : StreamEnd.ofInput(reached);
    return latest.keySet().stream().map(series -> Bundle.ofFileEnd(series, end));
  }
}
