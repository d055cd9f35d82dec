package io.wasserwatch.detect.window;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Windows of a number of samples. A batch may end one window and begin the next. */
final class CountWindower extends OrderedWindower {
  /** One for each slide of the open window; only the last is not full. */
  final Deque<Slide> panes = new ArrayDeque<>();

  CountWindower(WindowSpec spec) {
    super(spec);
  }

  @Override
  void take(long time, double[] numbers, Series series, Consumer<Window> closed) {
    for (int i = 0; i < numbers.length; i++) {
      if (panes.isEmpty() || panes.getLast().samples().count() == spec.slide()) {
        panes.addLast(new Slide(time, new Pane()));
      }
      Pane open = panes.getLast().samples();
      open.add(time, numbers, i, i + 1);
      if (open.count() == spec.slide() && ++step >= spec.overlap()) {
        List<Pane> all = panes.stream().map(Slide::samples).toList();
        closed.accept(windowOf(series, step, panes.removeFirst().start(), time, all));
      }
    }
  }

  @Override
  void reopen(long time) {
    super.reopen(time);
    for (int left = panes.size(); left > 0; left--) {
      Slide pane = panes.removeFirst();
      panes.addLast(new Slide(Math.min(pane.start(), time), pane.samples()));
    }
  }

  @Override
  long unfinishedSamples() {
    long held = panes.stream().mapToLong(pane -> pane.samples().count()).sum();
    return step < spec.overlap() ? held : held % spec.slide();
  }

  record Slide(long start, Pane samples) {}
}
