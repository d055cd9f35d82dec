package io.wasserwatch.benchmarks.sketch;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** Distributions that trouble quantile sketches. */
enum Shape {
  NORMAL,
  BAROMETER,
  HEAVY_TAIL,
  TWO_PEAKS,
  RARE_SPIKES,
  COUNTS;

  double[] draw(SplittableRandom random, int size) {
    return DoubleStream.generate(() -> sample(random)).limit(size).toArray();
  }

  private double sample(SplittableRandom random) {
    double noise = random.nextGaussian();
    return switch (this) {
      case NORMAL -> noise;
      case BAROMETER -> 101_325 + 10 * noise;
      case HEAVY_TAIL -> Math.exp(noise);
      case TWO_PEAKS -> noise + (random.nextDouble() < 0.3 ? 20 : 0);
      case RARE_SPIKES -> noise + (random.nextDouble() < 0.001 ? 100 : 0);
      case COUNTS -> Math.floor(2 * Math.abs(noise));
    };
  }
}
