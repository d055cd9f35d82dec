package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.UnitFunction;

/** A window on its way through the drift rule, with its compact form. */
record ObservedWindow(Window window, QuantileVector vector, DriftRule rule, Grid grid) {
  static ObservedWindow of(Window window, long step, DriftRule rule) {
    UnitFunction function = rule.metric().normalize(window.function());
    Grid grid = rule.grid();
    return new ObservedWindow(
        window, grid.vector(function, window.span().samples(), step), rule, grid);
  }

  long start() {
    return window.span().start();
  }

  long end() {
    return window.span().end();
  }

  /** Whether another window came before the onset, and shares no samples with this one. */
  boolean isComparableTo(QuantileVector earlier, Onset onset) {
    return earlier.step() < onset.step()
        && earlier.step() <= vector.step() - window.series().spec().overlap();
  }

  /** The distance that one of this window's samples makes by crossing another's widest gap. */
  double oneSampleAcross(QuantileVector other) {
    return other.widestJump() / Powers.root((double) vector.samples(), rule.metric().p());
  }
}
