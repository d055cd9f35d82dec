package io.wasserwatch.detect.signal;

import static java.util.Objects.requireNonNullElseGet;

import io.wasserwatch.detect.signal.SignalRecognizer.Change;
import io.wasserwatch.detect.signal.SignalType.Kind;
import io.wasserwatch.function.QuantileFunction;
import java.util.NavigableMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The stage between one stream's records and its windows. It skips failed reads, turns totals into
 * rates, holds values that are reported on change, and lays angles out on a line: as the options
 * declare, or else as the readings show.
 */
public final class Signal {
  /** What {@link #nextClosing} returns when nothing waits. */
  static final long NEVER = Long.MAX_VALUE;

  private @Nullable Differencer totals;
  private @Nullable HeldValues held;

  /** The direction around which angles are laid out. */
  private double usualAngle = Double.NaN;

  private @Nullable SignalRecognizer recognizer;

  /** There once the stream has been anything but a plain gauge. */
  private @Nullable TypeTimeline timeline;

  private transient Declared declared = Declared.NOTHING;
  private transient boolean canHold = true;

  /** Takes what is to go into the windows. */
  public interface Sink extends Differencer.Sink {
    void reading(long time, double value);

    /** Takes the time of a reading that is held, and whose samples come later. */
    void change(long time);
  }

  /**
   * Says what the options declare. This is not stored, and must be said after each load.
   *
   * @param hasWindowsOfTime a value can be weighted by its time only in such windows
   */
  public void declare(Declared options, boolean hasWindowsOfTime) {
    declared = options;
    canHold = hasWindowsOfTime;
    if (held != null
        && !options.isOnChange()
        && (timeline == null || !timeline.includes(Kind.ON_CHANGE))) {
      held = null;
    }
  }

  /** Takes a reading, and returns whether it is one, and not a failed read. */
  public boolean add(long time, double value, Sink sink) {
    if (!recognize(time, value)) {
      return false;
    }
    Kind kind = typeAt(time).kind();
    if (kind.isWatchedAsRate()) {
      addTotal(time, new double[] {0, value}, 0, 2);
    } else if (isHeld(kind)) {
      held = requireNonNullElseGet(held, HeldValues::new);
      held.add(time, value);
      sink.change(time);
    } else {
      sink.reading(time, value);
    }
    return true;
  }

  /** Only looks at a reading, and returns whether it is one, and not a failed read. */
  public boolean recognize(long time, double value) {
    if (declared.isGauge()) {
      recognizer = null;
      if (!type().equals(SignalType.GAUGE)) {
        apply(new Change(time, SignalType.GAUGE, type().kind() != Kind.GAUGE));
      }
      return true;
    }
    recognizer = requireNonNullElseGet(recognizer, SignalRecognizer::new);
    Change change = recognizer.observe(time, value, declared);
    if (change != null) {
      if (change.type().kind() == Kind.ANGLE && type().kind() != Kind.ANGLE) {
        usualAngle = recognizer.usualAngle();
      }
      apply(change);
    }
    return !type().isFailedRead(value);
  }

  private void apply(Change change) {
    timeline = requireNonNullElseGet(timeline, TypeTimeline::new);
    timeline.add(change);
    if (held != null && !isHeld(change.type().kind())) {
      held.endAt(change.from());
    }
  }

  /** Takes a record that is known to be a running total. */
  public void addTotal(long time, double[] numbers, int from, int to) {
    totals = requireNonNullElseGet(totals, Differencer::new);
    totals.add(time, numbers, from, to);
  }

  /** Whether a later total has been used already. */
  public boolean isLateTotal(long time) {
    return totals != null && totals.isLate(time);
  }

  /** What the latest readings have been recognised as. */
  public SignalType type() {
    return recognizer == null ? typeAt(Long.MAX_VALUE) : recognizer.type();
  }

  public SignalType typeAt(long time) {
    return timeline == null ? SignalType.GAUGE : timeline.at(time);
  }

  /**
   * The time from which the stream is known to report on change; the largest long if it does not.
   */
  public long onChangeSince() {
    return declared.isOnChange()
        ? Long.MIN_VALUE
        : timeline == null ? Long.MAX_VALUE : timeline.onChangeSince;
  }

  private boolean isHeld(Kind kind) {
    return canHold && (declared.isOnChange() || kind == Kind.ON_CHANGE);
  }

  /** Hands over the rates that are complete at the stream's watermark. */
  public void closeTotals(long streamWatermark, Sink sink) {
    if (totals != null) {
      totals.close(streamWatermark, sink);
    }
  }

  /** Hands over the samples of held values, for the slides that are complete. */
  public void closeHeld(long streamWatermark, long slide, Sink sink) {
    if (held != null) {
      held.fill(streamWatermark, slide, declared.longestHold(), sink);
    }
  }

  /**
   * The first stream watermark at which there is something to hand over, or the largest long.
   *
   * @param slide 0 while the stream has no windows of time
   */
  public long nextClosing(long slide) {
    return Math.min(
        totals == null ? NEVER : totals.nextClosing(),
        held == null || slide == 0 ? NEVER : held.nextClosing(slide));
  }

  /** Whether records wait at {@code count} or more different times after the given one. */
  public boolean isOpenBeyond(long time, int count) {
    return (held != null && hasAtLeast(held.waiting, time, count))
        || (totals != null
            && totals.sources.values().stream()
                .anyMatch(source -> hasAtLeast(source.waiting, time, count)));
  }

  private static boolean hasAtLeast(NavigableMap<Long, ?> waiting, long after, int count) {
    return waiting.tailMap(after, false).keySet().stream().limit(count).count() == count;
  }

  /** Samples a held value again from this time on, since its window was opened again. */
  public void reopen(long time) {
    if (held != null) {
      held.filledUntil = time;
    }
  }

  /** Keeps what was recognised, and drops all that is tied to the stream's times so far. */
  public void restartTime() {
    totals = null;
    held = null;
    if (timeline != null) {
      timeline.collapse();
    }
  }

  /**
   * Goes on to the next window that has closed. The methods below are then about that one.
   *
   * @return false if the type changed within it, so that it must be left out
   */
  public boolean advance(long start, long closesAt) {
    return timeline == null || timeline.advance(start, closesAt);
  }

  public SignalType typeOfWindow() {
    return timeline == null ? SignalType.GAUGE : timeline.closed;
  }

  /** Whether what was learned from earlier windows is void. It says so once for each change. */
  public boolean takeStartOver() {
    if (timeline == null || !timeline.mustStartOver) {
      return false;
    }
    timeline.mustStartOver = false;
    return true;
  }

  public boolean isWindowHeld() {
    return isHeld(typeOfWindow().kind());
  }

  /** If the window holds angles: moves each to within half a turn of their mean direction. */
  public Optional<Angles> layOut(QuantileFunction degrees) {
    if (!declared.isAngle() && typeOfWindow().kind() != Kind.ANGLE) {
      return Optional.empty();
    }
    Angles laidOut = Angles.unwrap(degrees, usualAngle);
    usualAngle = Double.isNaN(usualAngle) ? laidOut.quantiles().mean() : usualAngle;
    return Optional.of(laidOut);
  }
}
