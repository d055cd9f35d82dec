package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.joint.RowAligner.AlignedRow;
import io.wasserwatch.detect.window.AutoWindow;
import io.wasserwatch.detect.window.RateEstimator;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.Windower;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Cuts a device's rows into windows, by time or by their number. */
final class RowWindower {
  /** A window keeps an even sample of between half as many rows and this many. */
  private static final int MOST_ROWS = 64;

  /** A window with fewer rows is joined with the next. */
  private static final int FEWEST_ROWS = 5;

  WindowSpec spec;

  /** The rows that wait until {@code auto} has become a length. */
  final RowList unplaced = new RowList();

  /** The slides that are in the next window, oldest first. Only the last may be open. */
  final List<RowPane> panes = new ArrayList<>();

  boolean isLastPaneOpen;
  @Count long step;

  /** The rows of one slide: how many there were, and every {@code stride}-th of them. */
  static final class RowPane {
    final RowList rows = new RowList();
    long start;
    long end;
    @Count long count;
    @Count long stride = 1;
  }

  RowWindower(WindowSpec spec) {
    this.spec =
        spec.unit() == WindowSpec.Unit.RECORD ? new WindowSpec(WindowSpec.Unit.COUNT, 1, 1) : spec;
  }

  /**
   * The time at which the row of a reading must end, so that its window does not wait for the next
   * reading.
   */
  long boundary(long time) {
    long length = spec.unit() == WindowSpec.Unit.TIME ? spec.slide() : AutoWindow.LENGTHS.get(0);
    return time - Math.floorMod(time, length) + length;
  }

  /** Takes the next row. */
  void add(AlignedRow row, Consumer<RowWindow> closed) {
    if (spec.unit() == WindowSpec.Unit.AUTO) {
      unplaced.all.add(row);
      choose(false, closed);
      return;
    }
    close(row.time(), closed);
    if (!isLastPaneOpen) {
      RowPane opened = new RowPane();
      opened.start = spec.isDuration() ? boundary(row.time()) - spec.slide() : row.time();
      panes.add(opened);
      isLastPaneOpen = true;
    }
    RowPane pane = panes.get(panes.size() - 1);
    pane.end = spec.isDuration() ? pane.start + spec.slide() : row.time();
    if (pane.count++ % pane.stride == 0) {
      pane.rows.all.add(row);
    }
    if (pane.rows.all.size() > Math.max(2, MOST_ROWS / spec.overlap())) {
      for (int i = 1; i < pane.rows.all.size(); i++) {
        pane.rows.all.remove(i);
      }
      pane.stride *= 2;
    }
    if (!spec.isDuration() && pane.count == spec.slide()) {
      closePane(closed);
    }
  }

  /** Chooses the length as a stream would, from the pace of the rows. */
  void choose(boolean hasEnded, Consumer<RowWindow> closed) {
    RateEstimator rate = new RateEstimator();
    unplaced.all.forEach(row -> rate.add(row.time()));
    if (!unplaced.all.isEmpty() && (hasEnded || rate.settledAt() != Windower.NEVER)) {
      spec = AutoWindow.of(rate);
      unplaced.all.forEach(row -> add(row, closed));
      unplaced.all.clear();
    }
  }

  /** The time at which {@link #close} has work to do, or {@link Windower#NEVER}. */
  long nextClosing() {
    return isLastPaneOpen && spec.isDuration() ? panes.get(panes.size() - 1).end : Windower.NEVER;
  }

  /** Hands over the window that is complete once all rows before a time have come. */
  void close(long until, Consumer<RowWindow> closed) {
    if (nextClosing() != Windower.NEVER && nextClosing() <= until) {
      closePane(closed);
    }
  }

  private void closePane(Consumer<RowWindow> closed) {
    isLastPaneOpen = false;
    int first = Math.max(0, panes.size() - spec.overlap());
    while (first > 0 && rowsFrom(first) < FEWEST_ROWS) {
      first--;
    }
    panes.subList(0, first).clear();
    if (panes.size() < spec.overlap() || rowsFrom(0) < FEWEST_ROWS) {
      return;
    }
    Span span = new Span(panes.get(0).start, panes.get(panes.size() - 1).end, rowsFrom(0));
    closed.accept(
        RowWindow.of(
            step++, span, panes.stream().flatMap(pane -> pane.rows.all.stream()).toList()));
    panes.subList(0, spec.overlap() == 1 ? panes.size() : 1).clear();
  }

  private long rowsFrom(int first) {
    return panes.subList(first, panes.size()).stream().mapToLong(pane -> pane.count).sum();
  }
}
