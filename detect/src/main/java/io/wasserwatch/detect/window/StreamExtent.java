package io.wasserwatch.detect.window;

import java.util.HashSet;
import java.util.Set;

/** How much of one stream the files hold. The answers do not depend on the order of the rows. */
public final class StreamExtent {
  private static final long MINUTE = AutoWindow.LENGTHS.get(0);

  /** The windows that should be left after the warm-up. */
  private static final int SPARE_WINDOWS = 8;

  private final RateEstimator rate = new RateEstimator();
  private final int windowsNeeded;

  /** Minutes with a reading, up to the number that makes enough windows. */
  private final Set<Long> minutes = new HashSet<>();

  private long count;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  public StreamExtent(int warmUpWindows) {
    windowsNeeded = warmUpWindows + SPARE_WINDOWS;
  }

  public void add(long time) {
    rate.add(time);
    count++;
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    if (minutes.size() < windowsNeeded) {
      minutes.add(Math.floorDiv(time, MINUTE));
    }
  }

  public long count() {
    return count;
  }

  /** Whether windows of a length leave enough after the warm-up. */
  boolean fills(long length) {
    return windows(length) >= windowsNeeded;
  }

  /** Whether no further reading can change the stream's window. */
  public boolean isLong() {
    return count > RateEstimator.MOST_READINGS && windows(usualLength()) >= 10 * windowsNeeded;
  }

  /** The window length that the stream would get on a topic. */
  long usualLength() {
    return AutoWindow.of(rate).length();
  }

  /** The milliseconds between readings; their mean, where many share a coarse timestamp. */
  double step() {
    double usual = rate.step();
    return usual > 0 ? usual : (double) (latest - earliest) / Math.max(1, count - 1);
  }

  /** About how many windows of a length the stream has readings in. Breaks do not count. */
  double windows(long length) {
    // The step within a burst says nothing about how long the bursts go on.
    return Math.max(count * step() / length, length == MINUTE ? minutes.size() : 0);
  }
}
