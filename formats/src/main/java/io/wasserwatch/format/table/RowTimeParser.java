package io.wasserwatch.format.table;

import io.wasserwatch.format.table.TimeColumns.Part;
import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Times;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the times of rows under one header, in their order. */
final class RowTimeParser {
  private final TimeColumns timing;
  private final Map<Part, Integer> places = new EnumMap<>(Part.class);
  private final int[] columns;
  private final boolean dated;
  private long midnights;
  private long lastOfDay;
  private int year;
  private long lastDay = Times.NONE;
  private @Nullable String zoneDoubt;

  RowTimeParser(TimeColumns timing, List<String> names) {
    this.timing = timing;
    timing.columns().forEach((part, name) -> places.put(part, names.indexOf(name)));
    columns = places.values().stream().mapToInt(Integer::intValue).toArray();
    dated = timing.isDated();
    year = timing.year();
  }

  /** The row's time cells, for a message. */
  String text(Row row) {
    return IntStream.of(columns).mapToObj(row::cell).collect(Collectors.joining(" "));
  }

  /** Why the last row's zone is unclear, as the rest of a sentence; else null. */
  @Nullable String zoneDoubt() {
    return zoneDoubt;
  }

  /** Epoch milliseconds, or {@link Times#NONE}. */
  long time(Row row) {
    zoneDoubt = null;
    if (places.containsKey(Part.EPOCH)) {
      String cell = cell(row, Part.EPOCH);
      return cell.indexOf(',') < 0 ? Times.ofEpoch(cell) : Times.ofEpoch(DecimalMark.either(cell));
    } else if (places.containsKey(Part.ELAPSED)) {
      return rounded(number(row, Part.ELAPSED) * timing.unit());
    } else if (columns.length == 1 && places.containsKey(Part.STAMP)) {
      String cell = cell(row, Part.STAMP);
      long iso = Times.ofIso(cell, timing.zone());
      DateTimeText stamp = iso == Times.NONE ? DateTimeText.parse(cell) : null;
      zoneDoubt = stamp == null ? null : stamp.zoneDoubt(timing.zone());
      return stamp == null ? iso : withYear(stamp).millis(timing.order(), timing.zone());
    }
    return assembled(row);
  }

  /** A date without a year takes the one that puts it nearest to the row above. */
  private DateTimeText withYear(DateTimeText stamp) {
    if (!stamp.lacksYear()) {
      return stamp;
    }
    long day = stamp.inYear(2000).epochDay(timing.order());
    if (day != Times.NONE) {
      year += lastDay == Times.NONE ? 0 : (int) Math.round((lastDay - day) / 366.0);
      lastDay = day;
    }
    return stamp.inYear(year);
  }

  private long assembled(Row row) {
    DateTimeText clock =
        places.containsKey(Part.CLOCK) ? DateTimeText.withClock(cell(row, Part.CLOCK)) : null;
    zoneDoubt = clock == null ? null : clock.zoneDoubt(timing.zone());
    long ofDay =
        clock != null ? clock.clock() : places.containsKey(Part.CLOCK) ? Times.NONE : ofDay(row);
    long day = dated ? day(row) : 0;
    if (ofDay == Times.NONE || day == Times.NONE) {
      return Times.NONE;
    } else if (!dated) {
      midnights += ofDay < lastOfDay - Times.DAY / 2 ? 1 : 0;
      lastOfDay = ofDay;
      return midnights * Times.DAY + ofDay;
    }
    return Times.inZone(
        day + ofDay, clock == null || clock.zone() == null ? timing.zone() : clock.zone());
  }

  /** The local time at which the row's date begins. */
  private long day(Row row) {
    if (places.containsKey(Part.SERIAL)) {
      // Spreadsheets write too few digits for milliseconds.
      double days = number(row, Part.SERIAL) + TimeColumns.SERIAL_ZERO;
      return rounded(Math.rint(days * 86_400) * 1_000);
    }
    long day;
    if (places.containsKey(Part.STAMP)) {
      DateTimeText stamp = DateTimeText.parse(cell(row, Part.STAMP));
      day = stamp == null ? Times.NONE : stamp.epochDay(timing.order());
    } else {
      int year = whole(row, Part.YEAR, 9_999);
      int ofYear = whole(row, Part.DAY_OF_YEAR, 366);
      int month = whole(row, Part.MONTH, 12);
      day = DateTimeText.epochDay(DateTimeText.fullYear(year), month, whole(row, Part.DAY, 31));
      day = year < 0 || ofYear < 1 || day == Times.NONE ? Times.NONE : day + ofYear - 1;
    }
    return day == Times.NONE ? day : day * Times.DAY;
  }

  private long ofDay(Row row) {
    double both = within(row, Part.HOUR_MINUTE, 2_400);
    double hours = within(row, Part.HOUR, 24) + Math.floor(both / 100);
    double minutes = 60 * hours + within(row, Part.MINUTE, 60) + both % 100;
    return rounded(
        1_000 * (60 * minutes + within(row, Part.SECOND, 61))
            + within(row, Part.MILLISECOND, 1_000)
            + within(row, Part.MICROSECOND, 1_000_000) / 1_000);
  }

  /** 1 for a part that the table lacks, and −1 for a cell that is out of range. */
  private int whole(Row row, Part part, int most) {
    double value = places.containsKey(part) ? within(row, part, most) : 1;
    return value == Math.rint(value) ? (int) value : -1;
  }

  /** 0 for a part that the table lacks, and NaN for a cell that is out of range. */
  private double within(Row row, Part part, int most) {
    double value = places.containsKey(part) ? number(row, part) : 0;
    return value >= 0 && value <= most ? value : Double.NaN;
  }

  private double number(Row row, Part part) {
    String cell = cell(row, part);
    double value = Numbers.parse(cell.replace(',', '.'));
    return Double.isNaN(value) ? DecimalMark.either(cell) : value;
  }

  private String cell(Row row, Part part) {
    return row.cell(places.getOrDefault(part, -1));
  }

  private static long rounded(double millis) {
    return Math.abs(millis) < 1e15 ? Math.round(millis) : Times.NONE;
  }
}
