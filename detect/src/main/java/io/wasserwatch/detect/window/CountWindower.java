package io.wasserwatch.detect.window;

import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Windows of a number of samples. A batch may end one window and begin the next. */
final class CountWindower extends OrderedWindower {
  /** One for each slide of the open window; only the last is not full. */
  final Deque<Pane> panes = new ArrayDeque<>();

  CountWindower(WindowSpec spec) {
    super(spec);
  }

  @Override
  void take(long time, double[] numbers, Series series, Consumer<Window> closed) {
    for (double sample : numbers) {
      if (panes.isEmpty() || panes.getLast().sketch().count() == spec.slide()) {
        panes.addLast(new Pane(time, new QuantileSketch()));
      }
      QuantileSketch open = panes.getLast().sketch();
      open.add(sample);
      if (open.count() == spec.slide() && ++step >= spec.overlap()) {
        QuantileFunction quantiles = merged(panes.stream().map(Pane::sketch).toList());
        Span span = new Span(panes.removeFirst().start(), time, spec.length());
        closed.accept(new Window(series, step, span, quantiles));
      }
    }
  }

  @Override
  void reopen(long time) {
    super.reopen(time);
    for (int left = panes.size(); left > 0; left--) {
      Pane pane = panes.removeFirst();
      panes.addLast(new Pane(Math.min(pane.start(), time), pane.sketch()));
    }
  }

  @Override
  long unfinishedSamples() {
    long held = panes.stream().mapToLong(pane -> pane.sketch().count()).sum();
    return step < spec.overlap() ? held : held % spec.slide();
  }

  record Pane(long start, QuantileSketch sketch) {}
}
