package io.wasserwatch.detect.join;

import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.LowerBoundFilter;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A window with its embedding, which tells most pairs of windows apart.
 *
 * @param function the window's, normalized for the metric
 * @param cells its weighted means on a few cells, which never stretch a distance for p ≥ 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record EmbeddedWindow(
    Window window, UnitFunction function, double mean, double spread, double[] cells) {
  static final Comparator<EmbeddedWindow> BY_NAME_AND_STEP =
      Comparator.comparing(EmbeddedWindow::stream, Names.ORDER)
          .thenComparingLong(one -> one.window.step());

  private static final Map<Metric, Cells> CELLS = new ConcurrentHashMap<>();

  static EmbeddedWindow of(Window window, Metric metric) {
    UnitFunction function = metric.normalize(window.function());
    double mean = function.mean();
    return new EmbeddedWindow(
        window,
        function,
        mean,
        function.distanceTo(mean, metric.p()),
        cellsFor(metric).embed(function));
  }

  static Cells cellsFor(Metric metric) {
    return CELLS.computeIfAbsent(metric, key -> Cells.of(key, LowerBoundFilter.DIMENSIONS));
  }

  String stream() {
    return window.stream();
  }

  Span span() {
    return window.span();
  }

  /** That of the window's sketch. */
  double error() {
    return function.error();
  }

  /** A lower bound on the norm of the two windows' difference, for p ≥ 1. */
  double boundTo(EmbeddedWindow other, double p) {
    double sum = 0;
    for (int i = 0; i < cells.length; i++) {
      sum += Powers.of(Math.abs(cells[i] - other.cells[i]), p);
    }
    return Powers.root(sum, p);
  }
}
