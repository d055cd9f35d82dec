package io.wasserwatch.format.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.table.TimeColumns.Part;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Vocabulary;
import io.wasserwatch.format.text.Zones;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that hold the time, from their names and a table's first rows of data. */
final class TimeInference {
  private static final int SAMPLE = 200;
  private static final Map<Part, Pattern> PART_NAMES =
      Map.of(
          Part.YEAR, Pattern.compile("year|yr|yy|yyyy|jahr|año"),
          Part.MONTH, Pattern.compile("month|mo|mon|monat|mes"),
          Part.DAY, Pattern.compile("day|dd|dy|tag|d[ií]a"),
          Part.DAY_OF_YEAR, Pattern.compile("doy|dayofyear|jday|julianday"),
          Part.HOUR_MINUTE, Pattern.compile("hhmm|hourminute|hrmn"),
          Part.HOUR, Pattern.compile("hour|hr|hh|stunde"),
          Part.MINUTE, Pattern.compile("minute|min|mn|mi"),
          Part.SECOND, Pattern.compile("second|sec|ss|sekunde"),
          Part.MILLISECOND, Pattern.compile("millisecond|msec"),
          Part.MICROSECOND, Pattern.compile("microsecond|usec"));
  private static final List<Part> OF_DAY =
      List.of(Part.HOUR, Part.MINUTE, Part.SECOND, Part.MILLISECOND, Part.MICROSECOND);
  private final List<TimeCandidate> candidates = new ArrayList<>();
  private final Map<Part, String> found = new EnumMap<>(Part.class);
  private final boolean chosen;
  private final TableRegion region;

  private TimeInference(TableRegion region, List<Row> body, InputSettings settings) {
    this.region = region;
    chosen = !settings.timeFields().isEmpty();
    List<String> names =
        chosen
            ? settings.timeFields().stream()
                .map(field -> region.find(field, "--time-field"))
                .toList()
            : region.names();
    List<String> taken =
        Stream.concat(settings.valueFields().stream(), settings.streamFields().stream())
            .map(field -> field.toLowerCase(Locale.ROOT))
            .toList();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      int column = chosen ? region.names().indexOf(name) : i;
      List<String> cells =
          body.stream()
              .map(row -> row.cell(column))
              .filter(cell -> !settings.numbers().isMissing(cell))
              .limit(SAMPLE)
              .toList();
      if (!cells.isEmpty() && (chosen || !taken.contains(name.toLowerCase(Locale.ROOT)))) {
        boolean leads = column == 0 || (candidates.isEmpty() && taken.isEmpty() && !chosen);
        boolean startsEmpty = settings.numbers().isMissing(body.get(0).cell(column));
        int rank = chosen ? 3 : Vocabulary.timeRank(name);
        candidates.add(new TimeCandidate(name, rank, leads, startsEmpty, cells));
      }
    }
    // A time that is missing at the start, as a satellite's is, yields to any other that is named
    // one.
    candidates.sort(
        Comparator.comparing(
                (TimeCandidate c) ->
                    c.startsEmpty() && !chosen ? Math.min(c.rank(), 0.5) : c.rank())
            .reversed());
  }

  static TimeColumns of(
      TableRegion region, List<Row> body, InputSettings settings, @Nullable DateOrder dateOrder) {
    TimeInference inference = new TimeInference(region, body, settings);
    inference.find();
    if (inference.chosen && inference.found.size() < settings.timeFields().size()) {
      throw new RunException(
          "no time can be read from "
              + Quote.list(settings.timeFields())
              + "; correct --time-field");
    }
    ZoneId zone = settings.zone();
    for (String name : inference.found.values()) {
      zone = requireNonNullElse(Zones.inHeader(name), zone);
    }
    double unit = millisIn(region.withUnit(inference.found.getOrDefault(Part.ELAPSED, "")));
    return new TimeColumns(
        inference.found, requireNonNullElse(dateOrder, DateOrder.DMY), zone, unit, 2000);
  }

  /** The first unit of time in a column's name, or else a second. */
  private static double millisIn(String name) {
    for (String word : Vocabulary.words(name)) {
      double unit =
          switch (word) {
            case "ns" -> 1e-6;
            case "us", "µs" -> 1e-3;
            case "ms", "millis", "milliseconds" -> 1;
            case "min", "minutes" -> 6e4;
            case "h", "hours" -> 3.6e6;
            default -> 0;
          };
      if (unit > 0) {
        return unit;
      }
    }
    return 1e3;
  }

  private void find() {
    Optional<TimeCandidate> date = first(TimeCandidate::isDate);
    Optional<TimeCandidate> full = first(c -> (c.isDate() && c.hasClock()) || c.isEpoch());
    if (date.isPresent()
        && (full.isEmpty()
            || (!date.get().hasClock() && date.get().rank() > full.get().rank() + 1))) {
      found.put(Part.STAMP, date.get().name());
      findTimeOfDay();
    } else if (full.isPresent()) {
      found.put(full.get().isDate() ? Part.STAMP : Part.EPOCH, full.get().name());
    } else if (findDateParts()) {
      findTimeOfDay();
    } else if (!chosen && region.headerLine() == 0 && beginsWithDate()) {
      findUnnamedParts();
    } else if (chosen
        && candidates.size() > 1
        && candidates.stream().allMatch(TimeCandidate::isNumeric)) {
      findByPlace();
    } else if (take(Part.SERIAL, TimeCandidate::isSerial)) {
      take(Part.CLOCK, TimeCandidate::isClock);
    } else if (!take(Part.CLOCK, c -> c.isClock() && (c.rank() > 0 || c.leads()))
        && !take(Part.ELAPSED, c -> c.isElapsed(region.withUnit(c.name())))) {
      take(Part.ELAPSED, TimeCandidate::isCycle);
    }
  }

  private boolean beginsWithDate() {
    return candidates.size() > 3
        && candidates.get(0).isWholeWithin(1900, 2100)
        && candidates.get(1).isWholeWithin(1, 12)
        && candidates.get(2).isWholeWithin(1, 31);
  }

  /**
   * After year, month and day, a column is the next part while rows share a time, or if it is 0.
   */
  private void findUnnamedParts() {
    List<Part> parts =
        List.of(Part.YEAR, Part.MONTH, Part.DAY, Part.HOUR, Part.MINUTE, Part.SECOND);
    String[] times = new String[candidates.get(0).cells().size()];
    for (int i = 0; i < Math.min(parts.size(), candidates.size() - 1); i++) {
      TimeCandidate next = candidates.get(i);
      boolean shared = Stream.of(times).distinct().count() < 0.9 * times.length;
      if (i > 2 && !next.isWholeWithin(0, !shared ? 0 : i == 3 ? 24 : 59)) {
        return;
      }
      found.put(parts.get(i), next.name());
      for (int row = 0; row < Math.min(times.length, next.cells().size()); row++) {
        times[row] += " " + next.cells().get(row);
      }
    }
  }

  private boolean findDateParts() {
    if (!takeNamed(Part.YEAR)) {
      return false;
    } else if (takeNamed(Part.MONTH) || take(Part.MONTH, c -> c.name().equals("MM"))) {
      takeNamed(Part.DAY);
    } else if (!takeNamed(Part.DAY_OF_YEAR)) {
      found.clear();
    }
    return !found.isEmpty();
  }

  private void findTimeOfDay() {
    if (take(Part.CLOCK, TimeCandidate::isClock) || takeNamed(Part.HOUR_MINUTE)) {
      return;
    }
    for (Part part : OF_DAY) {
      if (!takeNamed(part) && !(part == Part.MINUTE && take(part, c -> c.name().equals("mm")))) {
        break;
      }
    }
    if (!found.containsKey(Part.HOUR) && !take(Part.HOUR, c -> c.rank() > 1 && c.isWithin(0, 24))) {
      take(Part.HOUR_MINUTE, c -> c.rank() > 1 && c.isWithin(0, 2_400));
    }
  }

  /** Columns that only the user has named run from the year, or from the hour, downwards. */
  private void findByPlace() {
    List<Part> parts =
        candidates.get(0).isWithin(0, 24)
            ? List.of(Part.HOUR, Part.MINUTE, Part.SECOND, Part.MICROSECOND)
            : List.of(Part.YEAR, Part.MONTH, Part.DAY, Part.HOUR, Part.MINUTE, Part.SECOND);
    parts.forEach(part -> take(part, c -> true));
  }

  private boolean takeNamed(Part part) {
    Pattern names = requireNonNull(PART_NAMES.get(part));
    int most =
        switch (part) {
          case MONTH -> 12;
          case HOUR -> 24;
          case DAY, MINUTE, SECOND -> 61;
          default -> 1_000_000;
        };
    return take(
        part, c -> names.matcher(Vocabulary.key(c.name())).matches() && c.isWithin(0, most));
  }

  private boolean take(Part part, Predicate<TimeCandidate> fits) {
    Optional<TimeCandidate> column = first(fits);
    column.ifPresent(c -> found.put(part, c.name()));
    return column.isPresent();
  }

  private Optional<TimeCandidate> first(Predicate<TimeCandidate> fits) {
    return candidates.stream().filter(c -> !found.containsValue(c.name())).filter(fits).findFirst();
  }
}
