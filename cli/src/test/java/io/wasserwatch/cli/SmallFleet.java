package io.wasserwatch.cli;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;

/**
 * Forty minutes of batches: {@code s0} to {@code s5} each jump at minute 20 + i; {@code t0} copies
 * {@code s0}.
 */
public final class SmallFleet {
  public static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  public static final int MINUTES = 40;

  private SmallFleet() {}

  /** Native records in the order of time. */
  public static List<String> lines() {
    Random random = new Random(7);
    List<String> lines = new ArrayList<>();
    for (int minute = 0; minute < MINUTES; minute++) {
      for (int i = 0; i < 6; i++) {
        double level = 10 * i + (minute >= 20 + i ? 4 : 0);
        double[] values =
            DoubleStream.generate(() -> level + random.nextGaussian()).limit(100).toArray();
        lines.add(batch("s" + i, minute, values));
        if (i == 0) {
          lines.add(batch("t0", minute, values));
        }
      }
    }
    return lines;
  }

  public static String batch(String stream, int minute, double... values) {
    return "{\"stream\":\""
        + stream
        + "\",\"time\":"
        + (START + 60_000L * minute)
        + ",\"values\":"
        + Arrays.toString(values)
        + "}";
  }
}
