package io.wasserwatch.detect.incident;

import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * How often alerts of one type begin in one group, and whether there is a burst of them now.
 *
 * <p>Unrelated alerts are taken to begin as a Poisson process. Its rate is a moving average, which
 * starts from one alert in 1,000 windows of each stream. A burst is a count in the last one or
 * three windows that this rate does not explain. Each device counts once.
 */
final class AlertRate implements IncidentStore.Fact {
  /** The windows that the average remembers. */
  static final int MEMORY = 1_000;

  private static final double PRIOR_RATE = 1e-3;
  private static final int PRIOR_WINDOWS = 10;
  private static final int FEWEST_STREAMS = 16;

  private static final int SMALLEST_BURST = 4;
  private static final double P_VALUE = 1e-5;

  /**
   * Real alerts bunch more than a Poisson process does, so a burst must also have this many times
   * the usual count.
   */
  private static final double TIMES_USUAL = 4;

  /** The onsets of the last three windows, by sixteenths of a window. */
  final NavigableMap<Long, Long> recent = new TreeMap<>();

  /** The onsets and the milliseconds so far, each with exponential forgetting. */
  double onsets;

  double exposure;
  long last;
  long expiry;

  /** When the latest burst was first and last seen. */
  long burstStart = Long.MIN_VALUE;

  long burstSeen = Long.MIN_VALUE;

  /** Whether the latest onsets were part of it. */
  boolean isBursting;

  /** The burst's, once one of its alerts has been sent. */
  @Nullable String incident;

  AlertRate(long since) {
    last = since;
  }

  /** Takes all onsets of one time. */
  void add(long time, long count, long window, long streams) {
    double memory = (double) MEMORY * window;
    double kept = StrictMath.exp(-Math.max(0, time - last) / memory);
    onsets *= kept;
    exposure = exposure * kept + memory * (1 - kept);
    last = time;
    long reach = IncidentGrouper.TOGETHER * window;
    recent.merge(time - Math.floorMod(time, window / 16), count, Long::sum);
    recent.headMap(time - reach, true).clear();

    double prior = PRIOR_WINDOWS * PRIOR_RATE * Math.max(FEWEST_STREAMS, streams);
    double usual = (onsets + prior) / (exposure / window + PRIOR_WINDOWS);
    long inWindow = countAfter(time - window);
    boolean goesOn =
        burstSeen >= time - reach && burstStart >= time - IncidentGrouper.LONGEST * window;
    boolean isBurst =
        isUnexplained(inWindow, usual)
            || isUnexplained(countAfter(time - reach), IncidentGrouper.TOGETHER * usual);
    if (isBurst && !goesOn) {
      burstStart = time;
      incident = null;
    }
    burstSeen = isUnexplained(inWindow, usual) || (isBurst && !goesOn) ? time : burstSeen;
    // A straggler joins where it is more likely part of the burst than of the usual alerts.
    isBursting = (isBurst || goesOn) && inWindow >= TIMES_USUAL * usual;
    // One outage must not hide the next, so only a burst that goes on raises the rate.
    onsets += isBursting && burstStart > time - 2 * reach ? 0 : count;
  }

  private long countAfter(long time) {
    return recent.tailMap(time, false).values().stream().mapToLong(Long::longValue).sum();
  }

  private static boolean isUnexplained(long count, double usual) {
    return count >= Math.max(SMALLEST_BURST, TIMES_USUAL * usual)
        && Gamma.regularizedGammaP((double) count, usual) < P_VALUE;
  }
}
