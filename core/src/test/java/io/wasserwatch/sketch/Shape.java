package io.wasserwatch.sketch;

import java.util.Random;
import java.util.stream.IntStream;

/** Distributions that trouble quantile sketches, and orders that trouble greedy ones. */
enum Shape {
  NORMAL,
  BAROMETER,
  HEAVY_TAIL,
  TWO_PEAKS,
  RARE_SPIKES,
  COUNTS,
  MOSTLY_ONE_VALUE,
  RAMP,
  SLOW_WAVE,
  SETTLING;

  double[] draw(Random random, int size) {
    return IntStream.range(0, size).mapToDouble(i -> sample(random, (double) i / size)).toArray();
  }

  private double sample(Random random, double progress) {
    double noise = random.nextGaussian();
    return switch (this) {
      case NORMAL -> noise;
      case BAROMETER -> 101_325 + 10 * noise;
      case HEAVY_TAIL -> Math.exp(noise);
      case TWO_PEAKS -> noise + (random.nextDouble() < 0.3 ? 20 : 0);
      case RARE_SPIKES -> noise + (random.nextDouble() < 0.001 ? 100 : 0);
      case COUNTS -> Math.floor(2 * Math.abs(noise));
      case MOSTLY_ONE_VALUE -> random.nextDouble() < 0.7 ? -1 : noise;
      case RAMP -> progress;
      case SLOW_WAVE -> Math.sin(20 * progress) + 0.01 * noise;
      case SETTLING -> progress < 0.1 ? noise : 0.02 * noise;
    };
  }
}
