package io.wasserwatch.cli.file;

import io.wasserwatch.format.Observation;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.Histogram;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.Arrays;
import java.util.stream.IntStream;

/** All of a stream as one function: the distribution of its samples, or the mean of its curves. */
final class WholeStream {
  /** Curves on different grids are averaged on this many even steps. */
  private static final int COMMON_STEPS = 2_048;

  private final QuantileSketch samples = new QuantileSketch();
  private double[] x = {};
  private double[] sum = {};
  private long curves;

  void add(Observation observation) {
    double[] numbers = observation.numbers();
    if (observation.kind() == Observation.Kind.HISTOGRAM) {
      samples.merge(Histogram.of(numbers, 0, numbers.length).sketch());
      return;
    }
    if (observation.kind() != Observation.Kind.CURVE) {
      Arrays.stream(numbers).forEach(samples::add);
      return;
    }
    double[] ownX = Arrays.copyOf(numbers, numbers.length / 2);
    double[] ownY = Arrays.copyOfRange(numbers, numbers.length / 2, numbers.length);
    if (curves == 0) {
      x = ownX;
      sum = new double[x.length];
    } else if (!Arrays.equals(x, ownX)) {
      double[] even =
          IntStream.rangeClosed(0, COMMON_STEPS)
              .mapToDouble(i -> (double) i / COMMON_STEPS)
              .toArray();
      sum = Arrays.stream(even).map(Curve.of(x, mean())).map(y -> y * curves).toArray();
      ownY = Arrays.stream(even).map(Curve.of(ownX, ownY)).toArray();
      x = even;
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] += ownY[i];
    }
    curves++;
  }

  UnitFunction function() {
    return curves == 0 ? samples.quantiles() : Curve.of(x, mean());
  }

  private double[] mean() {
    return Arrays.stream(sum).map(total -> total / curves).toArray();
  }
}
