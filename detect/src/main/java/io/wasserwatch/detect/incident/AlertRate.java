package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.bytes.Layout.Tag;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.special.Gamma;

/**
 * How often alerts of one type begin in one group, and whether there is a burst of them at a time.
 *
 * <p>Unrelated alerts are taken to begin as a Poisson process. Its rate is a moving average, which
 * starts from one alert in 1,000 windows of each stream. A burst is a count of onsets within one or
 * three steps that this rate does not explain. Each device counts once.
 */
@Tag('r')
final class AlertRate implements IncidentStore.Fact {
  /** The windows that the average remembers. */
  static final int MEMORY = 1_000;

  private static final double PRIOR_RATE = 1e-3;
  private static final int PRIOR_WINDOWS = 10;
  private static final int FEWEST_STREAMS = 16;
  private static final int SMALLEST_BURST = 4;
  private static final double P_VALUE = 1e-5;
  private static final int KEPT_TIMES = 128;

  /**
   * Real alerts bunch more than a Poisson process does, so a burst must also have this many times
   * the usual count.
   */
  private static final double TIMES_USUAL = 4;

  private long last;

  /** The latest onsets, counted by sixteenths of a step. */
  private final NavigableMap<Long, Integer> recent = new TreeMap<>();

  /** The onsets and the milliseconds so far, each with exponential forgetting. */
  private double onsets;

  private double exposure;

  AlertRate(long since) {
    last = since;
  }

  /**
   * Takes the onsets of all alerts of one time. They do not raise the rate until they are learned.
   */
  void add(long time, List<AlertOnset> begun, long window) {
    double memory = (double) MEMORY * window;
    double kept = StrictMath.exp(-Math.max(0, time - last) / memory);
    onsets *= kept;
    exposure = exposure * kept + memory * (1 - kept);
    last = time;
    while (recent.size() > KEPT_TIMES) {
      recent.pollFirstEntry();
    }
    begun.forEach(onset -> recent.merge(rounded(time - onset.age(), onset), 1, Integer::sum));
  }

  void learn(int count) {
    onsets += count;
  }

  /** Whether the rate does not explain the onsets within so many steps of one. */
  boolean isBurst(long start, AlertOnset onset, int steps, long streams) {
    long count = countNear(start, onset, steps);
    // Onsets after this one count too, as far as their alerts can have come.
    double later = Math.max(0, Math.min(steps - 1, (double) onset.age() / onset.step() - 1));
    double usual = (steps + later) * usualInStep(onset, streams);
    return count >= Math.max(SMALLEST_BURST, TIMES_USUAL * usual)
        && Gamma.regularizedGammaP((double) count, usual) < P_VALUE;
  }

  /** Whether an onset near a burst is more likely part of it than one of the usual. */
  boolean isRaised(long start, AlertOnset onset, long streams) {
    return countNear(start, onset, 1) >= TIMES_USUAL * usualInStep(onset, streams);
  }

  private double usualInStep(AlertOnset onset, long streams) {
    double prior = PRIOR_WINDOWS * PRIOR_RATE * Math.max(FEWEST_STREAMS, streams);
    return (onsets + prior)
        * onset.step()
        / (exposure + (double) PRIOR_WINDOWS * onset.windowMillis());
  }

  private long countNear(long start, AlertOnset onset, int steps) {
    long centre = rounded(start, onset);
    long span = steps * onset.step();
    return recent.subMap(centre - span, false, centre + span, false).values().stream()
        .mapToLong(Integer::longValue)
        .sum();
  }

  private static long rounded(long start, AlertOnset onset) {
    return start - Math.floorMod(start, onset.step() / 16);
  }
}
