package io.wasserwatch.job.source;

import io.wasserwatch.detect.silence.InputEnds;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.Bundle;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The streams of one file, and how far the file goes. Rows of missing values count too. */
final class FileEnds {
  private final Map<Series, Times> streams = new HashMap<>();

  private static final class Times {
    long first = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;

    /** The time before the latest, since one stray time is not progress. */
    long confirmed = Long.MIN_VALUE;

    long[] extent() {
      return new long[] {first, confirmed == Long.MIN_VALUE ? latest : confirmed};
    }
  }

  void add(Series series, long... times) {
    Times own = streams.computeIfAbsent(series, none -> new Times());
    for (long time : times) {
      own.first = Math.min(own.first, time);
      own.confirmed = Math.max(own.confirmed, Math.min(own.latest, time));
      own.latest = Math.max(own.latest, time);
    }
  }

  /** Tells each stream where the file ends. */
  Stream<Bundle> bundles() {
    InputEnds ends = new InputEnds(streams.values().stream().map(Times::extent).toList());
    return streams.entrySet().stream()
        .map(stream -> Bundle.ofFileEnd(stream.getKey(), ends.endFor(stream.getValue().first)));
  }
}
