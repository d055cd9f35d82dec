package io.wasserwatch.detect.episode;

import io.wasserwatch.detect.window.Span;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Times and durations as a person would write them in a sentence, in UTC. */
public final class TimePhrases {
  private static final long[] UNITS = {86_400_000, 3_600_000, 60_000, 1_000, 1};
  private static final String[] NAMES = {"d", "h", "m", "s", "ms"};

  private TimePhrases() {}

  /** The two largest units of a duration: {@code 2h 5m}. */
  public static String duration(long millis) {
    int unit = 0;
    while (unit < UNITS.length - 1 && millis < UNITS[unit]) {
      unit++;
    }
    long rest = unit == UNITS.length - 1 ? 0 : millis % UNITS[unit] / UNITS[unit + 1];
    return millis / UNITS[unit] + NAMES[unit] + (rest == 0 ? "" : " " + rest + NAMES[unit + 1]);
  }

  /** A mean duration, in whole units if that is right to a hundredth: {@code 1m} for 59.999 s. */
  public static String roughly(double millis) {
    for (long unit : UNITS) {
      long whole = Math.round(millis / (double) unit) * unit;
      if (Math.abs((double) whole - millis) <= millis / 100) {
        return duration(whole);
      }
    }
    return duration(Math.max(1, Math.round(millis)));
  }

  /** {@code 2026-03-01 12:30}, with seconds if there are any. */
  public static String moment(long millis) {
    return utc(millis).toLocalDate() + " " + utc(millis).toLocalTime();
  }

  /** {@code at} a moment, or {@code from} one {@code to} another. */
  public static String during(Span span) {
    if (span.start() == span.end()) {
      return "at " + moment(span.end());
    }
    LocalDateTime end = utc(span.end());
    boolean sameDay = utc(span.start()).toLocalDate().equals(end.toLocalDate());
    return "from "
        + moment(span.start())
        + " to "
        + (sameDay ? end.toLocalTime().toString() : moment(span.end()));
  }

  private static LocalDateTime utc(long millis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
  }
}
