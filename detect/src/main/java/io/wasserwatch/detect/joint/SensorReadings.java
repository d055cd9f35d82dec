package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.window.Series;
import java.util.Arrays;

/**
 * Readings of one sensor, on their way to its device.
 *
 * @param skew how far the sensor's clock is ahead of the fleet's; 0 in step
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record SensorReadings(
    String device, Series sensor, long[] times, double[] values, @Count long skew) {
  public long earliest() {
    return Arrays.stream(times).min().orElseThrow();
  }
}
