package io.wasserwatch.detect.join;

import io.wasserwatch.function.UnitFunction;

/**
 * The distance up to which two windows match.
 *
 * @param relative whether the value is a share of the smaller spread, not a distance
 */
public record Radius(double value, boolean relative) {

  public Radius {
    if (!(value > 0 && value <= UnitFunction.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException("the radius must be a positive number, not " + value);
    }
  }
}
