package io.wasserwatch.detect.join;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Metric;
import io.wasserwatch.index.FunctionIndex;
import io.wasserwatch.index.Match;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Windows of any time in a {@link FunctionIndex}, to ask which are nearest to one of them. */
public final class WindowHistory {
  private final FunctionIndex<Window> index;

  /**
   * Indexes the windows that can be compared with the example: those of its group, kind and length.
   */
  public WindowHistory(List<Window> windows, Window example, Metric metric) {
    // The radius is that of a copy. The index finds further neighbours by a scan of its vectors.
    double norm = 0.01 * metric.normalize(example.function()).spread(metric.p());
    index =
        FunctionIndex.builder(metric)
            .radius(Math.max(1e-100, metric.fromNorm(norm)))
            .embedding(Signature.cellsFor(metric))
            .build();
    Series kind = example.series();
    for (Window window : windows) {
      if (window.series().group().equals(kind.group())
          && window.series().spec().equals(kind.spec())
          && metric.canMeasure(window.function())) {
        index.add(window, window.function());
      }
    }
  }

  /** The stream's window that holds a time or ends at it, or else the one nearest in time. */
  public static Optional<Window> windowAt(List<Window> windows, String stream, long time) {
    return windows.stream()
        .filter(window -> window.stream().equals(stream))
        .min(Comparator.comparing(Window::span, nearestTo(time)));
  }

  /** The window that holds a time or ends at it comes first. */
  public static Comparator<Span> nearestTo(long time) {
    return Comparator.comparingDouble((Span span) -> gap(span, time))
        .thenComparingLong(span -> time > span.end() ? -span.end() : span.end());
  }

  private static double gap(Span span, long time) {
    return Math.max(0, Math.max((double) span.start() - time, (double) time - span.end()));
  }

  public int size() {
    return index.size();
  }

  /** The nearest windows but the query itself, nearest first. */
  public List<Match<Window>> nearest(Window query, int count) {
    return index.nearest(query.function(), Math.min(count, size()) + 1).stream()
        .filter(match -> !match.key().equals(query))
        .limit(count)
        .toList();
  }
}
