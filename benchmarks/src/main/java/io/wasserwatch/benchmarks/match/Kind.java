package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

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

  /** Only sampling noise tells the windows apart. */
  ONE_KIND("a fleet of one kind") {
    @Override
    double[] draw(SplittableRandom random) {
      return samples(random, noise -> 20 + noise);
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

  Window window(String stream, double[] values) {
    boolean isCurve = this == CURVES;
    return new Window(
        new Series(stream, "", isCurve ? WindowSpec.CURVE : WindowSpec.RECORD),
        0,
        new Span(0, 0, values.length),
        isCurve ? Curve.of(values) : QuantileFunction.of(values),
        isCurve ? Window.Source.CURVE : Window.Source.BATCHES,
        Readings.UNKNOWN);
  }

  Metric metric() {
    return this == CURVES ? Metric.lp(2) : Metric.wasserstein(2);
  }

  private static double[] samples(SplittableRandom random, DoubleUnaryOperator ofNoise) {
    double[] samples = new double[SAMPLES];
    Arrays.setAll(samples, i -> ofNoise.applyAsDouble(random.nextGaussian()));
    Arrays.sort(samples);
    return samples;
  }
}
