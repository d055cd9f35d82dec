package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import org.jspecify.annotations.Nullable;

/**
 * Joins consecutive windows that are too small to judge, until they hold enough samples. A window
 * that is large enough by itself discards the pool, unless that holds part of a window that was
 * judged in two parts.
 */
final class Pool {
  /** Fewer samples than this say too little about a distribution. */
  static final int ENOUGH = 5;

  QuantileSketch samples = new QuantileSketch();
  long start;

  /** The window to judge: this one, this one with the small ones just before it, or none yet. */
  @Nullable Window admit(Window window, long lastEnd) {
    boolean holdsPart = samples.count() > 0 && (start < lastEnd || start == window.span().start());
    boolean sizedByUser = window.series().spec().unit() == WindowSpec.Unit.COUNT;
    if (sizedByUser
        || !(window.function() instanceof QuantileFunction few)
        || (few.count() >= ENOUGH
            && !(holdsPart
                && window.series().spec().unit() == WindowSpec.Unit.TIME
                && window.series().spec().overlap() == 1))) {
      samples = new QuantileSketch();
      return window;
    }
    if (!window.isWhole()) {
      return null;
    }
    start = samples.count() == 0 ? window.span().start() : Math.min(start, window.span().start());
    for (int step = 0; step < few.size(); step++) {
      for (long copy = 0; copy < few.count(step); copy++) {
        samples.add(few.value(step));
      }
    }
    if (samples.count() < ENOUGH) {
      return null;
    }
    QuantileFunction pooled = samples.quantiles();
    samples = new QuantileSketch();
    return window.with(
        new Span(start, window.span().end(), pooled.count()), pooled, Readings.UNKNOWN);
  }
}
