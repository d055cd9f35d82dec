package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.drift.SlicedDrift;
import io.wasserwatch.detect.drift.SlicedDrift.SlicedWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.embedding.SlicedWasserstein;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Embeds a device's windows: standardizes the rows, and slices them along random lines of the
 * whitened space.
 */
record Slicing(Standardization standardization, List<double[]> directions) {
  private static final int CELLS = 4;
  private static final long SEED = 0x511CE5L;

  static Slicing fit(List<String> sensors, List<RowWindow> normal) {
    Whitening whitening = new Whitening(sensors, normal);
    double[][] lines =
        SlicedWasserstein.random(sensors.size(), SlicedDrift.SIZE / CELLS, CELLS, 2, SEED)
            .directions();
    return new Slicing(whitening.standardization(), List.of(whitening.pullBack(lines)));
  }

  List<String> sensors() {
    return standardization.sensors();
  }

  SlicedWindow embed(Series device, RowWindow window) {
    SlicedWasserstein slices =
        SlicedWasserstein.along(directions.toArray(double[][]::new), CELLS, 2);
    return new SlicedWindow(
        device, window.step(), window.span(), slices.embed(trimmed(standardization.rows(window))));
  }

  List<SlicedWindow> embed(Series device, List<RowWindow> windows) {
    return windows.stream().map(window -> embed(device, window)).toList();
  }

  /**
   * The rows without the twelfth that lies furthest from their mean. On heavy tails those are
   * nearly all of the noise, and a lone spike is for its own stream to report.
   */
  private double[][] trimmed(double[][] rows) {
    double[] squares = new double[rows.length];
    for (double[] line : directions) {
      double[] along =
          Arrays.stream(rows).mapToDouble(row -> SlicedWasserstein.dot(row, line)).toArray();
      double mean = Arrays.stream(along).average().orElseThrow();
      Arrays.setAll(squares, row -> squares[row] + (along[row] - mean) * (along[row] - mean));
    }
    return IntStream.range(0, rows.length)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> squares[row]))
        .limit(rows.length - Math.round(rows.length / 12.0))
        .map(row -> rows[row])
        .toArray(double[][]::new);
  }
}
