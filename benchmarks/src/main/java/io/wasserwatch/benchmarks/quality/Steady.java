package io.wasserwatch.benchmarks.quality;

import java.util.Random;

/** Generated streams in which nothing changes, so that every alert is false. */
enum Steady {
  NORMAL,
  LARGE_OFFSET,
  SMALL_UNITS,
  SKEWED,
  COUNTS,
  TWO_PEAKS,
  CORRELATED,
  CONSTANT,
  FEWER_SAMPLES,
  SHORT_CYCLE,
  TWO_MODES;

  static final int SAMPLES = 200;
  static final int WINDOWS = 110;
  static final int WARM_UP = 24;

  double[] window(int number, Random random) {
    double[] samples = new double[this == FEWER_SAMPLES && number >= 60 ? SAMPLES / 10 : SAMPLES];
    double previous = random.nextGaussian();
    for (int i = 0; i < samples.length; i++) {
      double noise = random.nextGaussian();
      samples[i] =
          switch (this) {
            case NORMAL, FEWER_SAMPLES -> noise;
            case LARGE_OFFSET -> 101_325 + 10 * noise;
            case SMALL_UNITS -> noise / 1000;
            case SKEWED -> Math.exp(3 + noise / 2);
            case COUNTS -> records(3, random);
            case TWO_PEAKS -> noise + 6 * random.nextInt(2);
            case CORRELATED -> 0.9 * previous + Math.sqrt(1 - 0.9 * 0.9) * noise;
            case CONSTANT -> 7;
            case SHORT_CYCLE -> noise + 3 * Math.sin(2 * Math.PI * number / 24);
            case TWO_MODES -> noise + (number % 8 < 4 ? 0 : 10);
          };
      previous = samples[i];
    }
    return samples;
  }

  /** Alerts for each judged window. */
  double falseAlarmRate(Detector detector, int copies, long seed) {
    Random random = new Random(seed + name().hashCode());
    int alerts = 0;
    for (int copy = 0; copy < copies; copy++) {
      alerts +=
          detector.episodes(SampleStream.draw(WINDOWS, WARM_UP, w -> window(w, random))).size();
    }
    return (double) alerts / (copies * (WINDOWS - WARM_UP));
  }

  /** A Poisson count. */
  static int records(double mean, Random random) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
