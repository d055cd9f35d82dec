package io.wasserwatch.detect.window;

import static java.util.Objects.requireNonNullElseGet;

import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.StreamClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.Histogram;
import java.util.Optional;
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

  private final Signal signal;

  /** There while the stream's rate decides the length of its windows. */
  @Nullable RateTracker rate;

  /** The times of records that silence detection has not been told of yet. */
  long[] unreported = {};

  /** Single readings, unless the stream has ever sent a batch or a histogram. */
  Window.Source source = Window.Source.READINGS;

  final EarlyLooks looks = new EarlyLooks();

  public WindowState(Series series) {
    this(series, new Signal());
  }

  /** Goes on with what was recognised in the stream's history. */
  public WindowState(Series series, Signal signal) {
    this(series, Windower.of(series.spec()), new StreamClock(), signal);
  }

  WindowState(Series series, Windower windower, StreamClock clock, Signal signal) {
    this.series = series;
    this.windower = windower;
    this.clock = clock;
    this.signal = signal;
  }

  public Signal signal() {
    return signal;
  }

  public long[] unreported() {
    return unreported;
  }

  public void setUnreported(long[] times) {
    unreported = times;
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

  /**
   * Takes the group that the stream's latest record names, and whether its window is {@code auto}.
   */
  public void follow(Series sent) {
    if (!sent.group().equals(series.group())) {
      series = new Series(series.stream(), sent.group(), series.spec());
    }
    rate =
        sent.spec().unit() == WindowSpec.Unit.AUTO
            ? requireNonNullElseGet(rate, RateTracker::new)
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
    signal.restartTime();
  }

  /** Whether a record of this time comes after its window has closed, or after a later total. */
  public boolean isClosed(long time, NumberLayout layout) {
    return windower.isLate(time) || (layout.isCumulative() && signal.isLateTotal(time));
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
      signal.reopen(windower.closedUntil);
    }
    long present = clock.confirmed();
    return present != PartitionClock.UNKNOWN
            && time - present > longestWait(tolerance)
            && isCrowdedBeyond(present)
        ? Admission.TOO_FAR_AHEAD
        : Admission.TAKEN;
  }

  /**
   * Adds a record whose window is open. Histograms need windows of time or of records.
   *
   * @return false if it is a failed read, and was skipped
   */
  public boolean add(long time, NumberLayout layout, double[] numbers, int from, int to) {
    if (layout == NumberLayout.HISTOGRAM || layout == NumberLayout.CUMULATIVE_HISTOGRAM) {
      source = Window.Source.HISTOGRAM;
    } else if (layout == NumberLayout.PLAIN && to > from + 1) {
      source = Window.Source.BATCHES;
    }
    if (layout.isCumulative()) {
      signal.addTotal(time, numbers, from, to);
    } else if (layout == NumberLayout.HISTOGRAM) {
      new WindowFeed(windower).histogram(time, Histogram.of(numbers, from, to));
    } else if (to == from + 1 && (source == Window.Source.READINGS || series.spec().isDuration())) {
      return signal.add(time, numbers[from], new WindowFeed(windower));
    } else {
      windower.add(time, numbers, from, to);
    }
    return true;
  }

  private boolean isCrowdedBeyond(long present) {
    // The last record in each partition is not confirmed yet.
    int most = OPEN_AHEAD + clock.partitions() - 1;
    return windower.isOpenBeyond(present, most) || signal.isOpenBeyond(present, most);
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
    signal.closeTotals(streamWatermark, new WindowFeed(windower));
    long settledAt = pending.nextClosing();
    if (settledAt > streamWatermark && !hasEnded) {
      return OptionalLong.empty();
    }
    cutInto(pending.choose());
    return OptionalLong.of(settledAt);
  }

  private void cutInto(Windower chosen) {
    windower = chosen;
    series = new Series(series.stream(), series.group(), windower.spec);
    if (rate != null) {
      rate.restart();
    }
  }

  /**
   * Hands over, in order, the windows that are complete at this watermark. While one is handed
   * over, the {@link #signal} tells what it holds.
   */
  public void close(long watermark, TimeTolerance tolerance, Consumer<Window> closed) {
    long streamWatermark = clock.streamWatermark(watermark, tolerance);
    signal.closeTotals(streamWatermark, new WindowFeed(windower));
    if (!(windower instanceof TimeWindower)) {
      windower.close(streamWatermark, series, window -> handOver(window, closed));
      return;
    }
    signal.closeHeld(streamWatermark, series.spec().slide(), new WindowFeed(windower));
    // One at a time, since each may change the length of the next.
    for (long end = windower.nextClosing();
        end != Windower.NEVER && end <= streamWatermark;
        end = windower.nextClosing()) {
      windower.close(end, series, window -> handOver(window, closed));
    }
  }

  private void handOver(Window window, Consumer<Window> closed) {
    if (!signal.advance(window.span().start(), window.closesAt())) {
      return;
    }
    Window shown = laidOut(signal.isWindowHeld() ? window.ofHeldValues() : window);
    closed.accept(shown.madeOf(source));
    if (rate != null && windower instanceof TimeWindower byTime) {
      long length = rate.observe(shown.span());
      if (length != series.spec().length()) {
        long latest =
            clock.confirmed() == PartitionClock.UNKNOWN ? Long.MAX_VALUE : clock.confirmed();
        Optional.ofNullable(byTime.withLength(length, latest)).ifPresent(this::cutInto);
      }
    }
  }

  private Window laidOut(Window window) {
    return window.function() instanceof QuantileFunction values
        ? signal.layOut(values).map(window::ofAngles).orElse(window)
        : window;
  }

  /**
   * Turns the running totals that are complete at a watermark into rates, ahead of {@link #close},
   * and tells of each rate and its time.
   */
  public void closeTotals(long watermark, TimeTolerance tolerance, BiConsumer<Long, Double> rates) {
    signal.closeTotals(
        clock.streamWatermark(watermark, tolerance), new WindowFeed(windower, rates));
  }

  public void expect(UsualRange range) {
    looks.usual = range;
  }

  /**
   * Hands over the open window and the stream's time, if a reading in it calls for an early look.
   * Returns the watermark at which the next look is due, or {@link Windower#NEVER}.
   */
  public long lookEarly(long watermark, TimeTolerance tolerance, BiConsumer<Window, Long> look) {
    if (!(windower instanceof TimeWindower byTime) || !signal.type().equals(SignalType.GAUGE)) {
      return Windower.NEVER;
    }
    long now = clock.streamWatermark(watermark, tolerance);
    long next = looks.advance(series, byTime, now, open -> look.accept(laidOut(open), now));
    return next == Windower.NEVER ? next : clock.watermarkFor(next, tolerance);
  }

  /**
   * The first watermark at which {@link #chooseWindow} or {@link #close} has work to do, or {@link
   * Windower#NEVER}.
   */
  public long nextClosing(TimeTolerance tolerance) {
    long streamWatermark =
        Math.min(
            windower.nextClosing(),
            signal.nextClosing(windower instanceof TimeWindower ? series.spec().slide() : 0));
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
}
