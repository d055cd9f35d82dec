package io.wasserwatch.benchmarks.quality;

import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Unchanging streams with a reading every five minutes. */
enum SlowStream {
  NORMAL,
  LOG_NORMAL,
  /** Noise that lasts for about two hours, as a room's temperature does. */
  WANDERING,
  /** A count of an event that comes once in twenty readings. */
  RARE,
  /** A wandering value in whole units, of which it has about seven. */
  COARSE;

  /** The false alerts of ten streams, in the 60 days after their first ten. */
  long alertsIn600Days(WasserwatchDetector detector, long seed) {
    Random random = new Random(seed + name().hashCode());
    return Stream.generate(() -> detector.alerts(Situation.stream(signal(random), 5, 70)))
        .limit(10)
        .flatMap(alerts -> Situation.fired(alerts, 10, 70))
        .count();
  }

  private DoubleUnaryOperator signal(Random random) {
    DoubleSupplier slow = Situation.wander(this == COARSE ? 0.99 : 0.95, random);
    return day ->
        switch (this) {
          case NORMAL -> random.nextGaussian();
          case LOG_NORMAL -> Math.exp(3 + random.nextGaussian());
          case WANDERING -> slow.getAsDouble();
          case RARE -> Steady.records(0.05, random);
          case COARSE -> Math.rint(slow.getAsDouble());
        };
  }
}
