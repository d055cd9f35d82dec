package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.Histogram;
import org.jspecify.annotations.Nullable;

/** The step in which a stream's values move: its rounding, or one event of a count. */
final class Grain {
  /** A least gap that has come this often is the stream's step, and not one change of its level. */
  private static final int SIGHTINGS = 3;

  /** The windows over which the coarseness is averaged. */
  private static final int MEMORY = 64;

  double gap = Double.POSITIVE_INFINITY;
  int sightings;
  double lowest = Double.POSITIVE_INFINITY;

  /** The share of windows that have under four distinct values, less a half. */
  double coarseness;

  /** For histograms: how far the samples may lie from where their buckets put them. */
  double blur;

  void add(Window window, @Nullable QuantileVector previous) {
    if (!(window.function() instanceof QuantileFunction values)) {
      return;
    }
    double least = Double.POSITIVE_INFINITY;
    double squares = 0;
    int distinct = 1;
    for (int i = 1; i < values.size(); i++) {
      double rise = values.value(i) - values.value(i - 1);
      distinct += rise > 0 ? 1 : 0;
      least = rise > 0 ? Math.min(least, rise) : least;
      squares += rise * rise * (double) Math.min(values.count(i), values.count(i - 1));
    }
    if (window.source() == Window.Source.HISTOGRAM) {
      // Samples that are spread evenly over a width have the deviation width / √12.
      blur = Histogram.POINTS * Math.sqrt(squares / (double) values.count() / 12);
      return;
    }
    if (distinct == 1 && previous != null && previous.isConstant()) {
      double rise = Math.abs(values.value(0) - previous.low());
      least = rise > previous.roundingNoise() ? rise : least;
    }
    // Decimal steps differ in their last binary digits.
    if (least < 1.01 * gap) {
      sightings = least < 0.99 * gap ? 1 : Math.min(SIGHTINGS, sightings + 1);
      gap = Math.min(gap, least);
    }
    lowest = Math.min(lowest, values.value(0));
    coarseness += ((distinct < 4 ? 0.5 : -0.5) - coarseness) / MEMORY;
  }

  /** 0 while it is not known. */
  double step() {
    return sightings == SIGHTINGS ? gap : 0;
  }

  /**
   * The distance that half a dozen of so many samples make by moving one step. A coarse gauge may
   * move by a step as a whole, which a count of rare events does not.
   */
  double floor(double samples) {
    return step() * Math.max(2.5 / Math.sqrt(samples), coarseness > 0 && lowest != 0 ? 1.2 : 0);
  }
}
