package io.wasserwatch.detect.drift;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * For JMH: the distance from one window to a reference of 96, laid out flat and as a list of
 * objects. It is in the package of what it measures, which is not public.
 */
@State(Scope.Thread)
public class NeighbourSearch {
  private final Grid grid = Grid.of(Metric.wasserstein(2));
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<QuantileVector> windows = Stream.generate(this::draw).limit(2_000).toList();
  private final List<QuantileVector> objects = Stream.generate(this::draw).limit(96).toList();
  private final ViewMatrix matrix =
      objects.stream().collect(Collectors.toCollection(ViewMatrix::new));
  private int turn;

  private QuantileVector draw() {
    double[] samples = DoubleStream.generate(() -> random.nextGaussian(100, 1)).limit(12).toArray();
    return grid.vector(QuantileFunction.of(samples), samples.length, 0);
  }

  @Benchmark
  public double flat() {
    return distanceTo(new Past(matrix));
  }

  @Benchmark
  public double objects() {
    return distanceTo(objects);
  }

  private double distanceTo(List<QuantileVector> past) {
    turn = (turn + 1) % windows.size();
    return Neighbours.of(DriftTest.VALUES, windows.get(turn), past, grid).distance();
  }
}
