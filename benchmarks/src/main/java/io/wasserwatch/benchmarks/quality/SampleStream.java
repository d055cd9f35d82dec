package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.window.AutoWindow;
import io.wasserwatch.detect.window.RateEstimator;
import io.wasserwatch.detect.window.WindowSpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * One stream as rows in the order of time. A row holds a reading, a batch, or nothing.
 *
 * @param time a row's time, in epoch milliseconds
 * @param warmUp the number of windows that a detector may take as normal
 */
record SampleStream(
    int rows, IntToLongFunction time, IntFunction<double[]> samples, WindowSpec spec, int warmUp) {
  /** When a stream without times of its own begins. */
  static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

  private static final long MINUTE = 60_000;

  /** A window's samples in their order, and the last row before it closes. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record RawWindow(double[] samples, int lastRow) {}

  /** Readings with the default window and warm-up. NaN is a missing one. */
  static SampleStream ofReadings(double[] values, IntToLongFunction time) {
    RateEstimator rate = new RateEstimator();
    IntStream.range(0, values.length)
        .filter(row -> !Double.isNaN(values[row]))
        .mapToLong(time)
        .forEach(rate::add);
    WindowSpec spec = WindowSpec.ofMillis(AutoWindow.lengthFor(rate.step()));
    return ofReadings(values, time, spec, WasserwatchDetector.DEFAULTS.warmUpWindows());
  }

  static SampleStream ofReadings(
      double[] values, IntToLongFunction time, WindowSpec spec, int warmUp) {
    IntFunction<double[]> samples =
        row -> Double.isNaN(values[row]) ? new double[0] : new double[] {values[row]};
    return new SampleStream(values.length, time, samples, spec, warmUp);
  }

  /** One batch a minute, each a window, drawn from its number. */
  static SampleStream draw(int length, int warmUp, IntFunction<double[]> window) {
    List<double[]> batches = IntStream.range(0, length).mapToObj(window).toList();
    return new SampleStream(
        length, row -> START + row * MINUTE, batches::get, WindowSpec.RECORD, warmUp);
  }

  /** The last row before a window closes. A window of time does not hold the time of its end. */
  int lastRowOf(long windowEnd) {
    long latest = spec.unit() == WindowSpec.Unit.TIME ? windowEnd - 1 : windowEnd;
    int row = 0;
    for (int stride = Integer.highestOneBit(rows); stride > 0; stride /= 2) {
      row += row + stride < rows && time.applyAsLong(row + stride) <= latest ? stride : 0;
    }
    return row;
  }

  /** The windows that the product would cut, for detectors that need more than their sketches. */
  List<RawWindow> windows() {
    boolean byTime = spec.unit() == WindowSpec.Unit.TIME;
    IntToLongFunction number =
        row -> Math.floorDiv(byTime ? time.applyAsLong(row) : row, spec.length());
    List<RawWindow> windows = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= rows; end++) {
      if ((byTime && end == rows) || number.applyAsLong(end) != number.applyAsLong(first)) {
        double[] held =
            IntStream.range(first, end).mapToObj(samples).flatMapToDouble(Arrays::stream).toArray();
        if (held.length > 0) {
          windows.add(new RawWindow(held, end - 1));
        }
        first = end;
      }
    }
    return windows;
  }
}
