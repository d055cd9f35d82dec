package io.wasserwatch.benchmarks.quality;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One stream, cut into windows.
 *
 * @param warmUp the number of windows that a detector may take as normal
 */
record Feed(List<double[]> windows, int warmUp) {
  /** Cuts readings into windows of one size, and drops what is left over. */
  static Feed cut(double[] readings, int size, int warmUp) {
    return new Feed(
        IntStream.range(0, readings.length / size)
            .mapToObj(i -> Arrays.copyOfRange(readings, i * size, (i + 1) * size))
            .toList(),
        warmUp);
  }

  /** The same readings without the first few, so that the windows fall differently. */
  Feed skip(int readings) {
    return cut(
        windows.stream().flatMapToDouble(Arrays::stream).skip(readings).toArray(),
        windows.get(0).length,
        warmUp);
  }

  /** Draws each window from its number. */
  static Feed draw(int length, int warmUp, IntFunction<double[]> window) {
    return new Feed(IntStream.range(0, length).mapToObj(window).toList(), warmUp);
  }
}
