package io.wasserwatch.detect.window;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Decides the length that {@code --window auto} gives to a stream or a device. */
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

  /** The further lengths that a short file may get, in milliseconds. */
  private static final List<Long> BELOW_A_MINUTE =
      LongStream.of(
              1, 2, 5, 10, 20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 15_000, 20_000,
              30_000)
          .boxed()
          .toList();

  /** The fewest readings in a window of a short file: five, and a margin for jitter. */
  private static final double FEWEST_IN_A_FILE = 4.6;

  private AutoWindow() {}

  /** The windows that suit the pace of a stream's earliest readings. */
  public static WindowSpec of(RateEstimator earliest) {
    return WindowSpec.ofMillis(lengthFor(earliest.step()));
  }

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

  /**
   * The shorter windows of those streams of a file that would end before much is judged. Streams
   * that would share a length on a topic share one here too, so that they are matched.
   */
  public static Map<String, WindowSpec> shortened(Map<String, StreamExtent> ofFile) {
    Comparator<Map.Entry<String, StreamExtent>> byReadings =
        Comparator.<Map.Entry<String, StreamExtent>>comparingLong(
                stream -> stream.getValue().count())
            .thenComparing(Map.Entry::getKey);
    StreamExtent fullestOfFile = Collections.max(ofFile.entrySet(), byReadings).getValue();
    Map<String, WindowSpec> windows = new HashMap<>();
    ofFile.entrySet().stream()
        .collect(Collectors.groupingBy(stream -> stream.getValue().usualLength()))
        .forEach(
            (usual, alike) -> {
              StreamExtent fullest = Collections.max(alike, byReadings).getValue();
              long length =
                  fullest.fills(usual) || fullestOfFile.fills(usual)
                      ? usual
                      : shorterThan(usual, fullest);
              if (length < usual) {
                alike.forEach(stream -> windows.put(stream.getKey(), WindowSpec.ofMillis(length)));
              }
            });
    return windows;
  }

  /** The longest round length that gives enough windows, or else the shortest that is of use. */
  private static long shorterThan(long usual, StreamExtent extent) {
    double step = extent.step();
    List<Long> usable =
        Stream.concat(BELOW_A_MINUTE.stream(), LENGTHS.stream())
            .filter(length -> step > 0 && length >= FEWEST_IN_A_FILE * step && length < usual)
            .toList();
    return usable.stream()
        .filter(extent::fills)
        .max(Comparator.naturalOrder())
        .orElse(usable.isEmpty() ? usual : usable.get(0));
  }
}
