package io.wasserwatch.embedding;

import io.wasserwatch.function.UnitFunction;
import java.util.function.DoubleUnaryOperator;

/** A stretch of the real line, and the way from it to [0, 1]. */
record Interval(double from, double to) {
  Interval {
    if (!(from < to && Double.isFinite(to - from))) {
      throw new IllegalArgumentException(
          "an interval must be finite and rise, unlike [" + from + ", " + to + "]");
    }
  }

  double length() {
    return to - from;
  }

  /** The point at a share of the way, but never an end, where a function may be infinite. */
  double at(double share) {
    return Math.max(Math.nextUp(from), Math.min(Math.nextDown(to), from + share * length()));
  }

  /** The function as one on [0, 1], which a {@link UnitFunction} already is. */
  DoubleUnaryOperator toUnit(DoubleUnaryOperator f) {
    if (f instanceof UnitFunction) {
      return f;
    }
    return share -> {
      double value = f.applyAsDouble(at(share));
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("the function is " + value + " at " + at(share));
      }
      return value;
    };
  }
}
