package io.wasserwatch.benchmarks.sketch;

import com.tdunning.math.stats.MergingDigest;
import com.tdunning.math.stats.ScaleFunction;
import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.datasketches.kll.KllFloatsSketch;

/**
 * The worst W2 error over all shapes, in spreads. Each peer is as large as it can be within the
 * bytes of our largest sketch, in its smallest stored form, and the best peer counts.
 */
public final class ErrorBenchmark implements Benchmark {
  private static final String NAME = "sketch-error";
  private static final int SAMPLES = 100_000;
  private static final int DRAWS = 3;
  private static final int LARGEST_SIZE = 2048;

  /** A sketch of one window, and the ways to read an inverse CDF from it. */
  private record Sketched(int bytes, List<DoubleUnaryOperator> readings) {}

  private interface Sketcher {
    Sketched sketch(double[] samples, int size);
  }

  @Override
  public List<String> names() {
    return List.of(NAME);
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) {
    Map<String, Sketcher> peers = new LinkedHashMap<>();
    for (ScaleFunction scale : List.of(ScaleFunction.K_0, ScaleFunction.K_1, ScaleFunction.K_2)) {
      peers.put("t-digest " + scale, (samples, size) -> digest(samples, size, scale));
    }
    peers.put("KLL", ErrorBenchmark::kll);
    int bytes =
        Stream.of(Shape.values())
            .flatMap(ErrorBenchmark::windows)
            .mapToInt(samples -> ours(samples).bytes())
            .max()
            .orElseThrow();
    double ours = worstError("Wasserwatch in " + bytes + " bytes", ErrorBenchmark::ours, session);
    double theirs = Double.POSITIVE_INFINITY;
    for (Map.Entry<String, Sketcher> peer : peers.entrySet()) {
      int size = largestWithin(bytes, peer.getValue());
      String title = peer.getKey() + " of size " + size;
      theirs =
          Math.min(
              theirs, worstError(title, samples -> peer.getValue().sketch(samples, size), session));
    }
    results.accept(Ratio.ofCost(NAME, ours, theirs, "W2 error / spread"));
  }

  private static Stream<double[]> windows(Shape shape) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> shape.draw(random, SAMPLES)).limit(DRAWS);
  }

  private static int largestWithin(int bytes, Sketcher peer) {
    double[] samples = Shape.NORMAL.draw(new SplittableRandom(1), SAMPLES);
    int size = 0;
    for (int step = LARGEST_SIZE / 2; step > 0; step /= 2) {
      size += peer.sketch(samples, size + step).bytes() <= bytes ? step : 0;
    }
    return size;
  }

  private static double worstError(
      String title, Function<double[], Sketched> sketch, Session session) {
    Map<Shape, Double> errors = new EnumMap<>(Shape.class);
    for (Shape shape : Shape.values()) {
      windows(shape)
          .forEach(
              samples -> errors.merge(shape, error(sketch.apply(samples), samples), Math::max));
    }
    StringJoiner line = new StringJoiner(", ", title + ": ", "");
    errors.forEach((shape, error) -> line.add(String.format(Locale.ROOT, "%s %.4f", shape, error)));
    session.terminal().say(line.toString());
    return Collections.max(errors.values());
  }

  /** The error of the best reading, taken at the rank of every sample. */
  private static double error(Sketched sketched, double[] samples) {
    QuantileFunction exact = QuantileFunction.of(samples);
    double least = Double.POSITIVE_INFINITY;
    for (DoubleUnaryOperator reading : sketched.readings()) {
      double squares = 0;
      for (int rank = 0; rank < samples.length; rank++) {
        double gap = reading.applyAsDouble((rank + 0.5) / samples.length) - exact.value(rank);
        squares += gap * gap;
      }
      least = Math.min(least, squares);
    }
    return Math.sqrt(least / samples.length) / exact.spread(2);
  }

  private static Sketched ours(double[] samples) {
    QuantileSketch sketch = QuantileSketch.of(samples);
    DataOutputStream out = new DataOutputStream(OutputStream.nullOutputStream());
    try {
      sketch.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Sketched(out.size(), List.of(sketch.quantiles()));
  }

  private static Sketched digest(double[] samples, int size, ScaleFunction scale) {
    MergingDigest digest = Digests.of(samples, size, scale);
    return new Sketched(digest.smallByteSize(), List.of(digest::quantile, Digests.steps(digest)));
  }

  private static Sketched kll(double[] samples, int size) {
    KllFloatsSketch sketch = KllFloatsSketch.newHeapInstance(size);
    Arrays.stream(samples).forEach(sample -> sketch.update((float) sample));
    return new Sketched(sketch.getSerializedSizeBytes(), List.of(sketch::getQuantile));
  }
}
