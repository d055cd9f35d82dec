package io.wasserwatch.detect.episode;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A window in a few numbers, for people and charts.
 *
 * @param level the mean
 * @param spread the standard deviation
 * @param values the quantiles, or the curve's y, at {@link #places}
 */
public record Profile(boolean isCurve, double level, double spread, List<Double> values) {
  private static final List<Double> PROBABILITIES =
      List.of(0.0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1.0);
  private static final List<Double> CURVE_X =
      IntStream.rangeClosed(0, 32).mapToObj(i -> i / 32.0).toList();

  /** The profile of a window's function. */
  public static Profile of(UnitFunction function) {
    return of(function instanceof Curve, function.mean(), function.spread(2), function);
  }

  /** The profile of any function on [0, 1]. */
  public static Profile of(
      boolean isCurve, double level, double spread, DoubleUnaryOperator function) {
    return new Profile(
        isCurve, level, spread, places(isCurve).stream().map(function::applyAsDouble).toList());
  }

  /** For each value, its probability, or its share of the curve's length. */
  public List<Double> places() {
    return places(isCurve);
  }

  private static List<Double> places(boolean isCurve) {
    return isCurve ? CURVE_X : PROBABILITIES;
  }

  /** A function with about this profile: its values, joined by straight lines. */
  public UnitFunction toFunction() {
    Curve line =
        Curve.of(
            places().stream().mapToDouble(x -> x).toArray(),
            values.stream().mapToDouble(y -> y).toArray());
    return isCurve
        ? line
        : QuantileFunction.of(
            IntStream.range(0, 400)
                .mapToDouble(i -> line.applyAsDouble((i + 0.5) / 400))
                .toArray());
  }
}
