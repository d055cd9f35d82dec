package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DateOrder;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns give a row's time. Without any, rows are one second apart from 1970.
 *
 * @param unit milliseconds in one unit of an {@link Part#ELAPSED} column
 * @param year that of the first row, where dates state none
 */
public record TimeColumns(
    Map<Part, String> columns, DateOrder order, ZoneId zone, double unit, int year)
    implements Serializable {
  /** Day 0 of spreadsheets, in days since 1970. */
  static final int SERIAL_ZERO = -25_569;

  /** What a column adds to the time. */
  public enum Part {
    /** A date, perhaps with the time of day. */
    STAMP,
    EPOCH,
    /** Days, as spreadsheets count them. */
    SERIAL,
    ELAPSED,
    YEAR,
    MONTH,
    DAY,
    DAY_OF_YEAR,
    CLOCK,
    /** The time of day as a number, such as 930. */
    HOUR_MINUTE,
    HOUR,
    MINUTE,
    SECOND,
    MILLISECOND,
    MICROSECOND
  }

  TimeColumns with(DateOrder recognized, ZoneId place) {
    return new TimeColumns(columns, recognized, place, unit, year);
  }

  TimeColumns from(int firstYear) {
    return new TimeColumns(columns, order, zone, unit, firstYear);
  }

  /** The name of the first of the columns; null if there is none. */
  @Nullable String anchor() {
    return columns.values().stream().findFirst().orElse(null);
  }

  /** Whether times are on the calendar, and do not just count from the start of the file. */
  public boolean isDated() {
    return Stream.of(Part.STAMP, Part.EPOCH, Part.SERIAL, Part.YEAR).anyMatch(columns::containsKey);
  }
}
