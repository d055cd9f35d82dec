package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Radius;
import io.wasserwatch.embedding.Embeddings;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The fleets that trouble one method or another. */
enum Kind {
  /** Levels from 0 to 100, spreads from 1 to 5, and shapes from symmetric to skewed. */
  MIXED("a mixed fleet") {
    @Override
    double[] draw(SplittableRandom random) {
      double level = random.nextDouble(100);
      double scale = random.nextDouble(1, 5);
      double skew = random.nextDouble(0.01, 0.5);
      return samples(random, noise -> level + scale * Math.expm1(skew * noise) / skew);
    }
  },

  /** Only sampling noise tells the windows apart, by about three radii. */
  ONE_KIND("a fleet of one kind") {
    @Override
    double[] draw(SplittableRandom random) {
      return samples(random, noise -> 20 + noise);
    }
  },

  /** The same in windows of 60 samples, which are about six radii apart. */
  SMALL_WINDOWS("a fleet of one kind in small windows") {
    @Override
    double[] draw(SplittableRandom random) {
      return DoubleStream.generate(() -> 20 + random.nextGaussian()).limit(60).sorted().toArray();
    }
  },

  /** Smooth shapes with a little noise, all of mean 0 and spread 1. */
  CURVES("normalised curves") {
    @Override
    double[] draw(SplittableRandom random) {
      double[] y = new double[POINTS];
      Arrays.setAll(y, i -> 0.02 * random.nextGaussian());
      for (int wave = 0; wave < WAVES.length; wave++) {
        double height = random.nextGaussian() / (wave + 1);
        for (int i = 0; i < POINTS; i++) {
          y[i] += height * WAVES[wave][i];
        }
      }
      Curve curve = Curve.of(y);
      double mean = curve.mean();
      double spread = curve.spread(2);
      return Arrays.stream(y).map(value -> (value - mean) / spread).toArray();
    }
  };

  private static final int SAMPLES = 200;
  private static final int POINTS = 128;
  private static final double[][] WAVES = new double[8][POINTS];

  static {
    for (int wave = 0; wave < WAVES.length; wave++) {
      double pace = Math.PI * (wave + 1) / (POINTS - 1);
      Arrays.setAll(WAVES[wave], i -> Math.cos(pace * i));
    }
  }

  final String title;

  Kind(String title) {
    this.title = title;
  }

  /** One window's samples in rising order, or one curve's points. */
  abstract double[] draw(SplittableRandom random);

  UnitFunction function(double[] values) {
    return this == CURVES ? Curve.of(values) : QuantileFunction.of(values);
  }

  /** The job's defaults, with the radius that {@code auto} has at most. */
  MatchRule rule() {
    Metric metric = this == CURVES ? Metric.lp(2) : Metric.wasserstein(2);
    return new MatchRule(
        metric, Embeddings.named("cells", metric), new Radius(0.05, true), 0.99, 1, 0);
  }

  private static double[] samples(SplittableRandom random, DoubleUnaryOperator ofNoise) {
    double[] samples = new double[SAMPLES];
    Arrays.setAll(samples, i -> ofNoise.applyAsDouble(random.nextGaussian()));
    Arrays.sort(samples);
    return samples;
  }
}
