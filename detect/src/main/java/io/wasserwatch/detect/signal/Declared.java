package io.wasserwatch.detect.signal;

import java.time.Duration;

/**
 * What the options say of a stream. They override what would be recognised.
 *
 * @param isGauge whether nothing at all is to be recognised
 * @param longestHold how long a value that is reported on change holds at most
 */
public record Declared(boolean isGauge, boolean isAngle, boolean isOnChange, long longestHold) {
  /** No option names the stream. A value holds for a week, after which the sensor may be dead. */
  public static final Declared NOTHING =
      new Declared(false, false, false, Duration.ofDays(7).toMillis());
}
