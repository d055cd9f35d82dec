package io.wasserwatch.detect.window;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.Arrays;
import java.util.function.Consumer;

/** One window for each record: a batch, a reading or a curve. */
final class RecordWindower extends OrderedWindower {
  RecordWindower(WindowSpec spec) {
    super(spec);
  }

  /** A batch waits as its sketch, so a million samples take no more state than a thousand. */
  @Override
  double[] kept(double[] numbers) {
    return isCurve() ? numbers : packed(QuantileSketch.of(numbers).quantiles());
  }

  @Override
  void put(long time, QuantileSketch samples) {
    hold(time, packed(samples.quantiles()));
  }

  private static double[] packed(QuantileFunction quantiles) {
    int size = quantiles.size();
    double[] packed = new double[2 * size + 1];
    for (int i = 0; i < size; i++) {
      packed[i] = quantiles.value(i);
      packed[size + i] = (double) quantiles.count(i);
    }
    packed[2 * size] = quantiles.error();
    return packed;
  }

  @Override
  void take(long time, double[] numbers, Series series, Consumer<Window> closed) {
    int size = numbers.length / 2;
    double[] first = Arrays.copyOf(numbers, size);
    double[] second = Arrays.copyOfRange(numbers, size, 2 * size);
    if (isCurve()) {
      closed.accept(
          new Window(series, ++step, new Span(time, time, size), Curve.of(first, second)));
      return;
    }
    long[] counts = Arrays.stream(second).mapToLong(count -> (long) count).toArray();
    QuantileFunction quantiles = QuantileFunction.ofCounts(first, counts, numbers[2 * size]);
    closed.accept(new Window(series, ++step, new Span(time, time, quantiles.count()), quantiles));
  }

  private boolean isCurve() {
    return spec.unit() == WindowSpec.Unit.CURVE;
  }
}
