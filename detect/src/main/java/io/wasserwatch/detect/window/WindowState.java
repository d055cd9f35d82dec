package io.wasserwatch.detect.window;

import static java.util.Objects.requireNonNullElseGet;

import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.StreamClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.sketch.Histogram;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stream's open windows, and the clock that closes them. */
public final class WindowState {
  /** The windows that may wait beyond a stream's present, which only stray times open. */
  public static final int OPEN_AHEAD = 64;

  /** What became of a record. */
  public enum Admission {
    TAKEN,
    /** It is out of order, and its window has closed. */
    LATE,
    /** It lies ahead of the stream's present, where {@link #OPEN_AHEAD} others wait already. */
    TOO_FAR_AHEAD,
    /** Its stream is new, and the job is full. */
    NO_ROOM
  }

  final StreamClock clock;
  Windower windower;
  private Series series;

  /** There once the stream has sent a running total. */
  @Nullable Differencer totals;

  /** There while the stream is taken to report only changes. */
  @Nullable HeldValues held;

  private long longestHold;

  /** The direction around which a stream of angles is laid out: that of its first window. */
  double usualAngle = Double.NaN;

  private boolean isAngle;

  /** Single readings, unless the stream has ever sent a batch or a histogram. */
  Window.Source source = Window.Source.READINGS;

  public WindowState(Series series) {
    this(series, Windower.of(series.spec()), new StreamClock());
  }

  WindowState(Series series, Windower windower, StreamClock clock) {
    this.series = series;
    this.windower = windower;
    this.clock = clock;
  }

  public Series series() {
    return series;
  }

  /**
   * Whether records that are to be cut this way go on in these windows. Those of {@code auto} go on
   * in any windows of a duration that do not overlap.
   */
  public boolean continuesWith(WindowSpec spec) {
    WindowSpec own = series.spec();
    return spec.unit() == WindowSpec.Unit.AUTO
        ? own.isDuration() && own.overlap() == 1
        : own.equals(spec);
  }

  /** Moves the stream to the group that its latest record names. */
  public void joinGroup(String group) {
    series = new Series(series.stream(), group, series.spec());
  }

  /**
   * Says what kind of signal the stream is. This is not stored, and must be said after each load.
   *
   * @param holdsFor how long a value holds at most if the stream reports only changes, or else 0
   */
  public void treatAs(boolean angle, long holdsFor) {
    isAngle = angle;
    longestHold = holdsFor;
    held =
        holdsFor > 0 && series.spec().isDuration()
            ? requireNonNullElseGet(held, HeldValues::new)
            : null;
  }

  /** The stream's own time, which only live records move. */
  public StreamClock clock() {
    return clock;
  }

  /**
   * Takes records from this time on again, because the stream's clock was set back. All windows
   * must have been closed first.
   */
  public void setBack(long time, long fleetTime, TimeTolerance tolerance) {
    clock.setBack(time, fleetTime);
    windower.reopen(time - tolerance.lateness());
    totals = null;
    held = held == null ? null : new HeldValues();
  }

  /** Whether a record of this time comes after its window has closed, or after a later total. */
  public boolean isClosed(long time, NumberLayout layout) {
    return windower.isLate(time)
        || (totals != null && layout.isCumulative() && totals.isLate(time));
  }

  /**
   * Offers a live record. One that is in order within its stream is never late: if its window has
   * closed, it begins a second part of that window.
   */
  public Admission admit(
      long time, NumberLayout layout, boolean isInOrder, TimeTolerance tolerance) {
    if (!isInOrder) {
      return isClosed(time, layout) ? Admission.LATE : Admission.TAKEN;
    }
    if (windower.isLate(time)) {
      windower.reopen(time);
      if (held != null) {
        held.filledUntil = windower.closedUntil;
      }
    }
    long present = clock.confirmed();
    return present != PartitionClock.UNKNOWN
            && time - present > longestWait(tolerance)
            && isCrowdedBeyond(present)
        ? Admission.TOO_FAR_AHEAD
        : Admission.TAKEN;
  }

  /** Adds a record whose window is open. Histograms need windows of time or of records. */
  public void add(long time, NumberLayout layout, double[] numbers, int from, int to) {
    if (layout == NumberLayout.HISTOGRAM || layout == NumberLayout.CUMULATIVE_HISTOGRAM) {
      source = Window.Source.HISTOGRAM;
    } else if (layout == NumberLayout.PLAIN && to > from + 1) {
      source = Window.Source.BATCHES;
    }
    if (layout.isCumulative()) {
      totals = totals == null ? new Differencer() : totals;
      totals.add(time, numbers, from, to);
    } else if (layout == NumberLayout.HISTOGRAM) {
      new IntoWindows().histogram(time, Histogram.of(numbers, from, to));
    } else if (held != null && to == from + 1) {
      held.add(time, numbers[from]);
      if (windower instanceof PendingWindower pending) {
        pending.rate.add(time);
      }
    } else {
      windower.add(time, numbers, from, to);
    }
  }

  private boolean isCrowdedBeyond(long present) {
    // The last record in each partition is not confirmed yet.
    int most = OPEN_AHEAD + clock.partitions() - 1;
    return windower.isOpenBeyond(present, most)
        || (held != null && Windower.hasAtLeast(held.waiting, present, most))
        || (totals != null && totals.isOpenBeyond(present, most));
  }

  /**
   * Gives a stream that waits for its window length one, if its earliest readings have all come.
   *
   * @param hasEnded whether no more will come, so that those so far must do
   * @return the first stream watermark at which that was possible, or {@link Windower#NEVER} if
   *     only the end made it so. Empty if nothing was chosen
   */
  public OptionalLong chooseWindow(long watermark, TimeTolerance tolerance, boolean hasEnded) {
    if (!(windower instanceof PendingWindower pending)) {
      return OptionalLong.empty();
    }
    long streamWatermark = clock.streamWatermark(watermark, tolerance);
    closeTotals(streamWatermark);
    long settledAt = pending.nextClosing();
    if (settledAt > streamWatermark && !hasEnded) {
      return OptionalLong.empty();
    }
    windower = pending.choose();
    series = new Series(series.stream(), series.group(), windower.spec);
    return OptionalLong.of(settledAt);
  }

  /** Hands over, in order, the windows that are complete at this watermark. */
  public void close(long watermark, TimeTolerance tolerance, Consumer<Window> closed) {
    long streamWatermark = clock.streamWatermark(watermark, tolerance);
    closeTotals(streamWatermark);
    if (held != null && windower instanceof TimeWindower) {
      held.fill(streamWatermark, longestHold, windower);
    }
    windower.close(
        streamWatermark,
        series,
        window ->
            closed.accept((isAngle ? unwrapped(counted(window)) : counted(window)).madeOf(source)));
  }

  /**
   * The samples of a held value are not independent. A window of them is worth about the dozen
   * changes that it was sized for.
   */
  private Window counted(Window window) {
    Span span = window.span();
    return held == null
        ? window
        : window.with(
            new Span(span.start(), span.end(), AutoWindow.READINGS),
            window.function(),
            Readings.UNKNOWN);
  }

  private Window unwrapped(Window window) {
    Window laidOut = Angles.unwrap(window, usualAngle);
    usualAngle = Double.isNaN(usualAngle) ? laidOut.function().mean() : usualAngle;
    return laidOut;
  }

  /** Lays angles out as they were in the stream's history. */
  public void layOutAround(double angle) {
    usualAngle = angle;
  }

  /**
   * Turns the running totals that are complete at a watermark into rates, ahead of {@link #close},
   * and tells of each rate and its time.
   */
  public void closeTotals(long watermark, TimeTolerance tolerance, BiConsumer<Long, Double> rates) {
    if (totals != null) {
      totals.close(clock.streamWatermark(watermark, tolerance), new IntoWindows(rates));
    }
  }

  private void closeTotals(long streamWatermark) {
    if (totals != null) {
      totals.close(streamWatermark, new IntoWindows());
    }
  }

  /**
   * The first watermark at which {@link #chooseWindow} or {@link #close} has work to do, or {@link
   * Windower#NEVER}.
   */
  public long nextClosing(TimeTolerance tolerance) {
    long streamWatermark =
        Math.min(windower.nextClosing(), totals == null ? Windower.NEVER : totals.nextClosing());
    if (held != null && windower instanceof TimeWindower) {
      streamWatermark = Math.min(streamWatermark, held.nextClosing(series.spec().slide()));
    }
    if (streamWatermark == Windower.NEVER) {
      // A stream with too few readings for a choice still has one due at the end of the input.
      return windower instanceof PendingWindower ? Windower.NEVER - 1 : Windower.NEVER;
    }
    return clock.watermarkFor(streamWatermark, tolerance);
  }

  /**
   * The watermark at which the stream counts as gone, which is at least a window after it was
   * heard.
   */
  public long goneAt(long forgetAfter, TimeTolerance tolerance) {
    return clock.heardAt() == PartitionClock.UNKNOWN
        ? Windower.NEVER
        : clock.heardAt() + Math.max(forgetAfter, longestWait(tolerance));
  }

  /** The samples that are in no window, because their count window is not full. */
  public long unfinishedSamples() {
    return windower.unfinishedSamples();
  }

  private long longestWait(TimeTolerance tolerance) {
    WindowSpec spec = series.spec();
    long length = spec.isDuration() ? spec.length() : 0;
    return length + tolerance.lead();
  }

  private final class IntoWindows implements Differencer.Sink {
    private final BiConsumer<Long, Double> rates;

    IntoWindows() {
      this((time, rate) -> {});
    }

    IntoWindows(BiConsumer<Long, Double> rates) {
      this.rates = rates;
    }

    @Override
    public void rate(long time, double perSecond) {
      windower.add(time, new double[] {perSecond}, 0, 1);
      rates.accept(time, perSecond);
    }

    @Override
    public void histogram(long time, Histogram added) {
      if (added.count() > 0) {
        windower.put(time, added.sketch());
      }
    }
  }
}
