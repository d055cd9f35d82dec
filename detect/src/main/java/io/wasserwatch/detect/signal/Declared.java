package io.wasserwatch.detect.signal;

import java.time.Duration;

/**
 * What the options say of a stream. They override what would be recognised.
 *
 * @param isGauge whether nothing at all is to be recognised
 * @param hasLimit a limit is on the values as they are, so they are never taken for a total
 * @param longestHold how long a value that is reported on change holds at most
 */
public record Declared(
    boolean isGauge, boolean isAngle, boolean isOnChange, boolean hasLimit, long longestHold) {
  /** No option names the stream. A value holds for a week, after which the sensor may be dead. */
  public static final Declared NOTHING =
      new Declared(false, false, false, false, Duration.ofDays(7).toMillis());
}
