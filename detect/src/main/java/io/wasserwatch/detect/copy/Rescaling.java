package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.stream.IntStream;

/** One stream's value is another's times the gain, plus the offset. */
public record Rescaling(double gain, double offset) {
  public static final Rescaling NONE = new Rescaling(1, 0);

  boolean isNone() {
    return gain == 1 && offset == 0;
  }

  double of(double value) {
    return gain * value + offset;
  }

  /** The root mean square gap between one stream's cell means and another's, rescaled. */
  double distance(double[] own, double[] other) {
    double squares = 0;
    for (int i = 0; i < own.length; i++) {
      double gap = own[i] - of(other[i]);
      squares += gap * gap;
    }
    return Math.sqrt(squares / own.length);
  }

  /** The other stream's function on this stream's scale. */
  UnitFunction of(UnitFunction function) {
    if (isNone()) {
      return function;
    } else if (function instanceof Curve curve) {
      double[] x = IntStream.range(0, curve.size()).mapToDouble(curve::x).toArray();
      return Curve.of(
          x, IntStream.range(0, x.length).mapToDouble(i -> usable(curve.y(i))).toArray());
    }
    QuantileFunction steps = (QuantileFunction) function;
    return QuantileFunction.ofCounts(
        IntStream.range(0, steps.size()).mapToDouble(i -> usable(steps.value(i))).toArray(),
        IntStream.range(0, steps.size()).mapToLong(steps::count).toArray(),
        0);
  }

  private double usable(double value) {
    return Math.max(-UnitFunction.MAX_MAGNITUDE, Math.min(UnitFunction.MAX_MAGNITUDE, of(value)));
  }

  /**
   * Such as "times 1.8 plus 32". An offset that is nothing beside the copy's spread is left out.
   */
  String describe(Part copy) {
    String times = "times " + Figures.of(gain);
    return Math.abs(offset) < Math.sqrt(copy.variance()) / 100
        ? times
        : times + (offset < 0 ? " minus " : " plus ") + Figures.of(Math.abs(offset));
  }
}
