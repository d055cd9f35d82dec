package io.wasserwatch.detect.drift;

import io.wasserwatch.function.QuantileFunction;

/** The run of constant windows that a stream is in, all of one value. */
final class FlatRun {
  double value;
  long samples;

  /**
   * How often a window repeats one value: with the run that it goes on, if it is constant, and
   * otherwise within itself. A counter that is mostly 0 has high scores before its first flat
   * window.
   */
  long repeats(ObservedWindow observed) {
    QuantileVector vector = observed.vector();
    if (vector.isConstant()) {
      return vector.samples() + (vector.low() == value ? samples : 0);
    }
    long most = 1;
    if (observed.window().function() instanceof QuantileFunction steps) {
      long ties = 0;
      for (int i = 0; i < steps.size(); i++) {
        ties = steps.count(i) + (i > 0 && steps.value(i) == steps.value(i - 1) ? ties : 0);
        most = Math.max(most, ties);
      }
    }
    return most;
  }

  void recordLatest(ObservedWindow observed) {
    samples = observed.vector().isConstant() ? repeats(observed) : 0;
    value = observed.vector().low();
  }
}
