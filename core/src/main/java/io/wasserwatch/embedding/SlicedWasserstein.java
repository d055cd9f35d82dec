package io.wasserwatch.embedding;

import io.wasserwatch.Internal;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;

/**
 * The sliced Wasserstein distance between samples of points in several dimensions, and its
 * embedding.
 *
 * <p>A slice projects the points on a line, which gives samples in one dimension. The distance is
 * the L^p mean of W_p over the slices. It sees what no single coordinate shows, such as a changed
 * correlation. Coordinates should be in like units.
 *
 * <p>A sample is an array of points, and a point an array of coordinates. The embedding is each
 * slice's inverse CDF on a few {@link Cells}, so it never stretches the distance.
 */
public final class SlicedWasserstein implements Embedding<double[][]> {
  private final double[][] directions;
  private final Metric metric;
  private final Cells cells;

  private SlicedWasserstein(double[][] directions, int cells, double p) {
    this.directions = directions;
    metric = Metric.wasserstein(p);
    this.cells = Cells.even(cells, p);
  }

  /**
   * Slices along random lines, the same on every machine for one seed. Each run of {@code
   * dimensions} lines is orthogonal, which makes the mean over them more accurate than over
   * independent ones.
   *
   * @param cells the coordinates that the embedding has for each slice
   * @param p at least 1
   */
  public static SlicedWasserstein random(
      int dimensions, int slices, int cells, double p, long seed) {
    if (dimensions < 1 || slices < 1) {
      throw new IllegalArgumentException("the dimensions and the slices must be positive");
    }
    Random random = new Random(seed);
    double[][] directions = new double[slices][];
    for (int slice = 0; slice < slices; slice++) {
      double[] line = DoubleStream.generate(random::nextGaussian).limit(dimensions).toArray();
      for (int other = slice - slice % dimensions; other < slice; other++) {
        double[] earlier = directions[other];
        double overlap = dot(line, earlier);
        Arrays.setAll(line, i -> line[i] - overlap * earlier[i]);
      }
      double length = Math.sqrt(dot(line, line));
      directions[slice] = Arrays.stream(line).map(x -> x / length).toArray();
    }
    return new SlicedWasserstein(directions, cells, p);
  }

  /** Slices along the given vectors, which are taken as they are and not scaled to length 1. */
  @Internal
  public static SlicedWasserstein along(double[][] directions, int cells, double p) {
    return new SlicedWasserstein(directions, cells, p);
  }

  /** The vectors that are projected on. They must not be changed. */
  @Internal
  public double[][] directions() {
    return directions;
  }

  /**
   * The distance over these slices, with W_p on each worked out exactly. The samples may differ in
   * size.
   */
  public double distance(double[][] one, double[][] other) {
    double[] distances =
        Arrays.stream(directions)
            .mapToDouble(line -> metric.distance(slice(one, line), slice(other, line)))
            .toArray();
    double largest = Arrays.stream(distances).max().orElseThrow();
    return largest == 0
        ? 0
        : largest
            * Powers.root(
                Arrays.stream(distances).map(each -> Powers.of(each / largest, p())).sum()
                    / distances.length,
                p());
  }

  @Override
  public double[] embed(double[][] sample) {
    double weight = Powers.root(1.0 / directions.length, p());
    return Arrays.stream(directions)
        .flatMapToDouble(line -> Arrays.stream(cells.embed(slice(sample, line))))
        .map(x -> weight * x)
        .toArray();
  }

  @Override
  public double p() {
    return metric.p();
  }

  @Override
  public boolean neverStretches() {
    return true;
  }

  private static QuantileFunction slice(double[][] sample, double[] line) {
    return QuantileFunction.of(
        Arrays.stream(sample).mapToDouble(point -> dot(point, line)).toArray());
  }

  /** A point's place on a line. */
  @Internal
  public static double dot(double[] point, double[] line) {
    if (point.length != line.length) {
      throw new IllegalArgumentException(
          "a point has " + point.length + " coordinates, and the slices have " + line.length);
    }
    double sum = 0;
    for (int i = 0; i < line.length; i++) {
      sum += point[i] * line[i];
    }
    return sum;
  }
}
