package io.wasserwatch.detect.window;

import io.wasserwatch.sketch.QuantileSketch;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.function.Consumer;

/** The open windows of one stream. Records may come in any order until their window has closed. */
public abstract sealed class Windower permits TimeWindower, OrderedWindower, PendingWindower {
  /** What {@link #nextClosing} returns when nothing is open. */
  public static final long NEVER = Long.MAX_VALUE;

  final WindowSpec spec;

  /** Records before this time are late. */
  long closedUntil = Long.MIN_VALUE;

  Windower(WindowSpec spec) {
    this.spec = spec;
  }

  public static Windower of(WindowSpec spec) {
    return switch (spec.unit()) {
      case TIME -> new TimeWindower(spec);
      case AUTO -> new PendingWindower(spec);
      case COUNT -> new CountWindower(spec);
      case RECORD, CURVE -> new RecordWindower(spec);
    };
  }

  public final boolean isLate(long time) {
    return time < closedUntil;
  }

  /**
   * Adds a record that is not late: its samples, or a curve's x in [0, 1] followed by its y. A
   * record with no numbers is skipped.
   *
   * @param to the end of the record's numbers, exclusive
   */
  public final void add(long time, double[] numbers, int from, int to) {
    if (isLate(time)) {
      throw new IllegalArgumentException("the window of time " + time + " has closed");
    }
    if (from < to) {
      put(time, numbers, from, to);
    }
  }

  /** Takes records from about this time on again. */
  void reopen(long time) {
    closedUntil = spec.isDuration() ? time - Math.floorMod(time, spec.slide()) : time;
  }

  abstract void put(long time, double[] numbers, int from, int to);

  /** Adds the samples of a histogram that is not late. Only windows of time or of records can. */
  void put(long time, QuantileSketch samples) {
    throw new IllegalArgumentException("a histogram cannot be cut into windows of " + spec.unit());
  }

  /** The first stream watermark at which {@link #close} has work to do, or {@link #NEVER}. */
  abstract long nextClosing();

  /**
   * Hands over, in order, each window that is complete once all before the stream's watermark has
   * come.
   */
  public abstract void close(long streamWatermark, Series series, Consumer<Window> closed);

  /** Whether records wait at {@code count} or more different places after the given time. */
  abstract boolean isOpenBeyond(long time, int count);

  /** The samples that are in no window, because their count window is not full. */
  long unfinishedSamples() {
    return 0;
  }

  static boolean hasAtLeast(NavigableMap<Long, ?> open, long after, int count) {
    return open.tailMap(after, false).keySet().stream().limit(count).count() == count;
  }

  static Window windowOf(Series series, long step, long start, long end, Collection<Pane> panes) {
    Pane all = Pane.of(panes);
    return new Window(
        series,
        step,
        new Span(start, end, all.count()),
        all.quantiles(),
        Window.Source.READINGS,
        all.readings());
  }
}
