package io.wasserwatch.benchmarks.quality;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Unchanging streams in one-minute windows of 60 readings, rounded to two decimals. */
enum QuietStream {
  NORMAL,
  COUNTS,
  TWO_PEAKS,
  LATENCY,
  PARETO,
  STUDENT;

  static final List<QuietStream> LIGHT_TAILS = List.of(NORMAL, COUNTS, TWO_PEAKS);
  static final List<QuietStream> HEAVY_TAILS = List.of(LATENCY, PARETO, STUDENT);

  private static final int DAYS = 3;
  private static final int COPIES = 8;
  private static final int ONSET = 2000;

  /** The false alerts for each stream and day. */
  static double alertsPerDay(List<QuietStream> kinds, Detector detector, long seed) {
    Random random = new Random(seed);
    int alerts = 0;
    for (int copy = 0; copy < COPIES * kinds.size(); copy++) {
      QuietStream kind = kinds.get(copy / COPIES);
      alerts +=
          detector.episodes(kind.draw(DAYS * DailyCycle.DAY, Integer.MAX_VALUE, random)).size();
    }
    return (double) alerts / (DAYS * COPIES * kinds.size());
  }

  /** Of ten streams whose latencies double, those that raise an alert within ten windows. */
  static long doublingsFound(Detector detector, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> detector.episodes(LATENCY.draw(ONSET + 10, ONSET, random)))
        .limit(10)
        .filter(alerts -> alerts.stream().anyMatch(alert -> alert.start() >= ONSET))
        .count();
  }

  private SampleStream draw(int minutes, int doublesAt, Random random) {
    return SampleStream.draw(
        minutes,
        WasserwatchDetector.DEFAULTS.warmUpWindows(),
        minute ->
            DoubleStream.generate(() -> sample(random) * (minute < doublesAt ? 1 : 2))
                .limit(60)
                .map(value -> Math.rint(100 * value) / 100)
                .toArray());
  }

  private double sample(Random random) {
    double noise = random.nextGaussian();
    return switch (this) {
      case NORMAL -> noise;
      case COUNTS -> Steady.records(3, random);
      case TWO_PEAKS -> noise + 6 * random.nextInt(2);
      case LATENCY -> Math.exp(3 + noise);
      case PARETO -> 10 * Math.expm1(random.nextExponential() / 2.5);
      // Chi-squared with three degrees of freedom is a squared normal plus twice an exponential.
      case STUDENT ->
          noise
              / Math.sqrt((Math.pow(random.nextGaussian(), 2) + 2 * random.nextExponential()) / 3);
    };
  }
}
