package io.wasserwatch.benchmarks.sketch;

import com.tdunning.math.stats.ScaleFunction;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** For JMH: sketches one window, and takes its inverse CDF. */
@State(Scope.Thread)
public class Sketching {
  private static final double COMPRESSION = 200;

  /** Windows take turns, or the processor would learn the branches of a sort by heart. */
  private static final int SAMPLES_IN_ALL = 400_000;

  /** What a window holds: normal samples, as drawn or in rising order. */
  public enum Input {
    DRAWN_200(200),
    DRAWN_1000(1_000),
    DRAWN_100000(100_000),
    SORTED_100000(100_000);

    final int size;

    Input(int size) {
      this.size = size;
    }

    double[] draw(SplittableRandom random) {
      double[] samples = Shape.NORMAL.draw(random, size);
      if (this == SORTED_100000) {
        Arrays.sort(samples);
      }
      return samples;
    }
  }

  @Param public Input input = Input.DRAWN_200;

  private List<double[]> windows = List.of();
  private int turn;

  @Setup
  public void draw() {
    SplittableRandom random = new SplittableRandom(1);
    windows = Stream.generate(() -> input.draw(random)).limit(SAMPLES_IN_ALL / input.size).toList();
  }

  @Benchmark
  public QuantileFunction ours() {
    return ours(next());
  }

  @Benchmark
  public QuantileFunction theirs() {
    return theirs(next());
  }

  static QuantileFunction ours(double[] samples) {
    return QuantileSketch.of(samples).quantiles();
  }

  static QuantileFunction theirs(double[] samples) {
    return Digests.steps(Digests.of(samples, COMPRESSION, ScaleFunction.K_2));
  }

  private double[] next() {
    turn = (turn + 1) % windows.size();
    return windows.get(turn);
  }
}
