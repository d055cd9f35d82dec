package io.wasserwatch.detect.drift;

import io.wasserwatch.function.QuantileFunction;
import org.jspecify.annotations.Nullable;

/** The run of windows in which a stream has repeated one value, or one whole capture. */
final class FlatRun {
  @Nullable QuantileVector window;
  long samples;

  /**
   * How often a window repeats itself: with the run that it goes on, or else in the ties among its
   * own samples. So a counter that is mostly 0 has high scores before its first flat window.
   */
  long repeats(ObservedWindow observed) {
    QuantileVector vector = observed.vector();
    if (vector.isConstant() || observed.isRepeatOf(window)) {
      return vector.samples() + (window != null && vector.hasValuesOf(window) ? samples : 0);
    }
    if (!(observed.window().function() instanceof QuantileFunction steps)) {
      return vector.samples();
    }
    long most = 1;
    long ties = 0;
    for (int i = 0; i < steps.size(); i++) {
      ties = steps.count(i) + (i > 0 && steps.value(i) == steps.value(i - 1) ? ties : 0);
      most = Math.max(most, ties);
    }
    return most;
  }

  void add(ObservedWindow observed) {
    samples = Math.max(observed.vector().samples(), repeats(observed));
    window = observed.vector();
  }
}
