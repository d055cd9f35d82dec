package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.join.Mutes;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the search for copies. Times are in milliseconds.
 *
 * @param metric that of an alert's distance
 * @param confirm the fewest windows that must agree
 * @param horizon how far apart in time the windows of a near-duplicate may end
 * @param lookBackWindows for how many windows replays are looked for, or 0
 * @param lookBackMillis the same as a duration, or 0. Both are 0 if replays are off
 * @param deviceOf gives a stream's device, if it has one
 */
public record CopyRule(
    CopyHash hash,
    Metric metric,
    boolean findsNearDuplicates,
    int confirm,
    long horizon,
    int lookBackWindows,
    long lookBackMillis,
    Mutes mutes,
    Function<String, @Nullable String> deviceOf) {

  /** The longest that a window waits for those of streams that are a little late. */
  private static final long LONGEST_WAIT = Duration.ofMinutes(5).toMillis();

  public boolean findsReplays() {
    return lookBackWindows > 0 || lookBackMillis > 0;
  }

  /** For how long a window stays in its buckets, given the usual time between whole windows. */
  public long lifetime(double windowMillis) {
    return Math.max(
        findsNearDuplicates ? horizon : 0,
        lookBackWindows == 0 ? lookBackMillis : (long) ((lookBackWindows + 0.5) * windowMillis));
  }

  /** The watermark at which a window is compared with others. */
  public long dueAt(Window window) {
    WindowSpec spec = window.series().spec();
    return window.closesAt()
        + Math.min(LONGEST_WAIT, spec.unit() == WindowSpec.Unit.TIME ? spec.slide() : horizon / 5);
  }

  /** The nats that an alert needs. With {@code --confirm 1}, any window that agrees is enough. */
  double evidenceNeeded(Part window) {
    return confirm == 1 && !window.isCurve() ? Evidence.PROMISING : Evidence.ENOUGH;
  }

  /** Bytes and percent of one device are the same thing on purpose. */
  boolean allows(String one, String other, Rescaling rescaling) {
    String device = rescaling.isNone() ? null : deviceOf.apply(one);
    return !mutes.mutes(one, other) && (device == null || !device.equals(deviceOf.apply(other)));
  }
}
