package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A window on its way through the drift rule, with its compact form. */
record ObservedWindow(Window window, QuantileVector vector, DriftRule rule, Grid grid) {
  /** The step counts the stream's whole windows, so it never goes back with its clock. */
  static ObservedWindow of(Window window, long step, DriftRule rule) {
    UnitFunction function = rule.metric().normalize(window.function());
    Grid grid = rule.grid();
    return new ObservedWindow(
        window, grid.vector(function, window.span().samples(), step), rule, grid);
  }

  /** Part of a window, filled up to the usual size with values like the last window's. */
  static ObservedWindow filledUp(Window part, ReferenceModel model, DriftRule rule) {
    double[] known = part.readings().values();
    double[] all =
        Arrays.copyOf(known, Math.max(known.length, (int) Math.round(model.usualSamples)));
    for (int i = known.length; i < all.length; i++) {
      all[i] =
          requireNonNull(model.flatRun.window)
              .at((i - known.length + 0.5) / (all.length - known.length));
    }
    return new ObservedWindow(
        part,
        rule.grid().vector(QuantileFunction.of(all), all.length, model.nextStep),
        rule,
        rule.grid());
  }

  long start() {
    return window.span().start();
  }

  long end() {
    return window.span().end();
  }

  /** Whether this is the same capture again. Windows of few values are often the same by chance. */
  boolean isRepeatOf(@Nullable QuantileVector previous) {
    return previous != null
        && vector.hasValuesOf(previous)
        && window.source() != Window.Source.HISTOGRAM
        && !window.function().hasFewValues();
  }
}
