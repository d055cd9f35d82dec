package io.wasserwatch.format.text;

import static java.util.Objects.requireNonNullElse;

import com.ethlo.time.DateTime;
import com.ethlo.time.ITU;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Reads the times that machines write, ISO 8601 and epoch numbers, as epoch milliseconds. */
public final class Times {
  /** Stands for no time. */
  public static final long NONE = Long.MIN_VALUE;

  /** Epoch numbers below this are seconds; each further factor of 1,000 is the next unit. */
  public static final long SECONDS_BELOW = 100_000_000_000L;

  /** Milliseconds in a day. */
  public static final long DAY = 86_400_000;

  private Times() {}

  /** An epoch number in s, ms, µs or ns. */
  public static long ofEpoch(long number) {
    long size = Math.abs(Math.max(number, -Long.MAX_VALUE));
    if (size < SECONDS_BELOW) {
      return number * 1_000;
    } else if (size < SECONDS_BELOW * 1_000) {
      return number;
    }
    return Math.floorDiv(number, size < SECONDS_BELOW * 1_000_000 ? 1_000L : 1_000_000L);
  }

  /** An epoch number that may have a fraction. */
  public static long ofEpoch(double number) {
    if (!(Math.abs(number) < Long.MAX_VALUE)) {
      return NONE;
    }
    return Math.abs(number) < SECONDS_BELOW ? ofSeconds(number) : ofEpoch((long) number);
  }

  /**
   * Whether a time lies between 2001 and 2039, so that a number which gives it may be meant as one.
   */
  public static boolean isRecent(long time) {
    return time > 1e12 && time < 2.2e12;
  }

  /** Rounds to microseconds first, since the double nearest to 1.001 lies below it. */
  public static long ofSeconds(double seconds) {
    return Math.floorDiv(Math.round(seconds * 1e6), 1_000L);
  }

  /** Reads {@code 2026-03-01T12:00:00[.123][Z|+01:00]}, also with a space; else {@link #NONE}. */
  public static long ofIso(String text, ZoneId zone) {
    if (text.length() < 19 || text.charAt(4) != '-' || text.charAt(16) != ':') {
      return NONE;
    }
    try {
      DateTime time = ITU.parseLenient(text);
      return time.getOffset().isPresent()
          ? time.toInstant().toEpochMilli()
          : inZone(time.toLocalDatetime().toInstant(ZoneOffset.UTC).toEpochMilli(), zone);
    } catch (DateTimeException otherSpelling) {
      return NONE;
    }
  }

  /** The instant at which a zone's clocks show a time; of two, the earlier. */
  public static long inZone(long localMillis, ZoneId zone) {
    if (zone instanceof ZoneOffset offset) {
      return localMillis - offset.getTotalSeconds() * 1_000L;
    }
    LocalDateTime local =
        LocalDateTime.ofEpochSecond(Math.floorDiv(localMillis, 1_000L), 0, ZoneOffset.UTC);
    return local.atZone(zone).toEpochSecond() * 1_000 + Math.floorMod(localMillis, 1_000L);
  }

  /**
   * A time in any spelling that stands by itself, with no file around it to settle doubts.
   *
   * @throws IllegalArgumentException with the rest of a sentence that begins with the text
   */
  public static long parse(String text, @Nullable DateOrder order, ZoneId zone) {
    long time = ofIso(text, zone);
    time = time == NONE ? ofEpoch(text) : time;
    DateTimeText stamp = time == NONE ? DateTimeText.parse(text) : null;
    if (stamp != null && order == null && stamp.needsOrder()) {
      throw new IllegalArgumentException("may have the day or the month first; give --date-order");
    } else if (stamp != null && stamp.lacksYear()) {
      throw new IllegalArgumentException("has no year; write ISO 8601 or an epoch number");
    } else if (stamp != null && stamp.zoneDoubt(zone) != null) {
      throw new IllegalArgumentException(stamp.zoneDoubt(zone));
    }
    time = stamp == null ? time : stamp.millis(requireNonNullElse(order, DateOrder.DMY), zone);
    if (time == NONE) {
      throw new IllegalArgumentException("is not a time; write ISO 8601 or an epoch number");
    }
    return time;
  }

  /** An epoch number as text; else {@link #NONE}. */
  public static long ofEpoch(String text) {
    double number = Numbers.parse(text);
    // A double cannot hold nanoseconds exactly.
    boolean nanos = number > 1e15 && number < 9e18 && text.chars().allMatch(Character::isDigit);
    return nanos ? ofEpoch(Long.parseLong(text)) : ofEpoch(number);
  }
}
