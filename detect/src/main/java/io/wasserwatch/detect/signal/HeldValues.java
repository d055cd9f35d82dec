package io.wasserwatch.detect.signal;

import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The readings of a stream that reports only changes. Each value holds until the next, and is
 * sampled at even steps, so that a window weights it by its time.
 */
final class HeldValues {
  private static final int SAMPLES_IN_SLIDE = 240;

  final NavigableMap<Long, Double> waiting = new TreeMap<>();

  /** The value that holds, if any, and its time. */
  double value = Double.NaN;

  long since;

  /** The samples before this time have been taken. It is a multiple of the slide. */
  long filledUntil = Long.MIN_VALUE;

  /** Of two values at one time, the larger holds, whatever their order. */
  void add(long time, double reading) {
    waiting.merge(time, reading, Math::max);
  }

  /** No value holds from this time on. */
  void endAt(long time) {
    waiting.put(time, Double.NaN);
  }

  /** The end of the next slide that has a value, or {@link Signal#NEVER}. */
  long nextClosing(long slide) {
    if (!Double.isNaN(value)) {
      return filledUntil + slide;
    }
    return waiting.isEmpty()
        ? Signal.NEVER
        : Math.floorDiv(waiting.firstKey(), slide) * slide + slide;
  }

  /**
   * Samples the slides that are complete at a watermark. A value holds for no longer than the given
   * time, or than the input.
   */
  void fill(long streamWatermark, long slide, long longest, Signal.Sink into) {
    long step = Math.max(1, slide / SAMPLES_IN_SLIDE);
    for (long end = nextClosing(slide);
        end != Signal.NEVER && end <= streamWatermark;
        end = nextClosing(slide)) {
      if (streamWatermark == Long.MAX_VALUE && (waiting.isEmpty() || waiting.lastKey() < end - 1)) {
        // The input ends within this slide, and a part of a duty cycle would look like a fault.
        waiting.clear();
        value = Double.NaN;
        return;
      }
      for (long time = end - slide + step / 2; time < end; time += step) {
        takeUpTo(time);
        value = time - since > longest ? Double.NaN : value;
        if (!Double.isNaN(value)) {
          into.reading(time, value);
        }
      }
      takeUpTo(end - 1);
      filledUntil = end;
    }
  }

  private void takeUpTo(long time) {
    while (!waiting.isEmpty() && waiting.firstKey() <= time) {
      since = waiting.firstKey();
      value = waiting.pollFirstEntry().getValue();
    }
  }
}
