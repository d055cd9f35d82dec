package io.wasserwatch.detect.window;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The lengths that {@code --window auto} gives to streams of readings. */
public final class AutoWindow {
  /** The readings that a window should hold. Fewer say little about a distribution. */
  public static final int READINGS = 12;

  /** The round lengths in milliseconds, rising. Those up to a day divide a day. */
  public static final List<Long> LENGTHS =
      Stream.of(
              LongStream.of(1, 2, 3, 5, 10, 15, 30).mapToObj(Duration::ofMinutes),
              LongStream.of(1, 2, 3, 4, 6, 12).mapToObj(Duration::ofHours),
              LongStream.of(1, 2, 3, 7, 14, 28, 91, 182, 364, 728, 1820, 3640)
                  .mapToObj(Duration::ofDays))
          .flatMap(lengths -> lengths.map(Duration::toMillis))
          .toList();

  /**
   * Usual intervals fit a round length exactly 10 or 12 times. With the limit between the two, an
   * interval that is measured up to 9% wrong still gets the same length.
   */
  private static final int FEWEST_READINGS = READINGS - 1;

  private AutoWindow() {}

  /**
   * The shortest round length, from one minute up, that holds about a dozen readings.
   *
   * @param stepMillis the usual time from one reading to the next
   * @return milliseconds
   */
  public static long lengthFor(double stepMillis) {
    for (long length : LENGTHS) {
      if (length >= FEWEST_READINGS * stepMillis) {
        return length;
      }
    }
    return LENGTHS.get(LENGTHS.size() - 1);
  }
}
