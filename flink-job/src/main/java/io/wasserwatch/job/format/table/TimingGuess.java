package io.wasserwatch.job.format.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.job.format.table.Timing.Part;
import io.wasserwatch.job.format.text.DateOrder;
import io.wasserwatch.job.format.text.Numbers;
import io.wasserwatch.job.format.text.Quote;
import io.wasserwatch.job.format.text.Stamp;
import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.format.text.Vocabulary;
import io.wasserwatch.job.format.text.Zones;
import io.wasserwatch.job.option.RunException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns that hold the time, from their names and a table's first rows of data. */
final class TimingGuess {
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
  private static final Map<String, Double> UNITS =
      Map.of(
          "ns",
          1e-6,
          "us",
          1e-3,
          "µs",
          1e-3,
          "ms",
          1.0,
          "millis",
          1.0,
          "milliseconds",
          1.0,
          "min",
          6e4,
          "minutes",
          6e4,
          "h",
          3.6e6,
          "hours",
          3.6e6);

  private final List<Candidate> candidates = new ArrayList<>();
  private final Map<Part, String> found = new EnumMap<>(Part.class);
  private final boolean chosen;

  private TimingGuess(Frame frame, List<Row> body, Hints hints) {
    chosen = !hints.timeFields().isEmpty();
    List<String> names =
        chosen
            ? hints.timeFields().stream().map(field -> frame.find(field, "--time-field")).toList()
            : frame.names();
    List<String> taken =
        Stream.concat(hints.valueFields().stream(), hints.streamFields().stream())
            .map(field -> field.toLowerCase(Locale.ROOT))
            .toList();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      int column = chosen ? frame.names().indexOf(name) : i;
      List<String> cells =
          body.stream()
              .map(row -> row.cell(column))
              .filter(cell -> !hints.numbers().isMissing(cell))
              .limit(SAMPLE)
              .toList();
      if (!cells.isEmpty() && (chosen || !taken.contains(name.toLowerCase(Locale.ROOT)))) {
        candidates.add(
            new Candidate(name, chosen ? 3 : Vocabulary.timeRank(name), column == 0, cells));
      }
    }
    candidates.sort(Comparator.comparing(Candidate::rank).reversed());
  }

  static Timing of(Frame frame, List<Row> body, Hints hints) {
    TimingGuess guess = new TimingGuess(frame, body, hints);
    guess.find();
    if (guess.chosen && guess.found.size() < hints.timeFields().size()) {
      throw new RunException(
          "no time can be read from " + Quote.list(hints.timeFields()) + "; correct --time-field");
    }
    ZoneId zone = hints.zone();
    for (String name : guess.found.values()) {
      zone = requireNonNullElse(Zones.inHeader(name), zone);
    }
    double unit =
        Vocabulary.words(guess.found.getOrDefault(Part.ELAPSED, "")).stream()
            .map(UNITS::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(1e3);
    return new Timing(
        guess.found, requireNonNullElse(hints.dateOrder(), DateOrder.DMY), zone, unit);
  }

  private void find() {
    Optional<Candidate> date = first(Candidate::isDate);
    Optional<Candidate> full = first(c -> (c.isDate() && c.hasClock()) || c.isEpoch());
    if (date.isPresent()
        && (full.isEmpty()
            || (!date.get().hasClock() && date.get().rank() > full.get().rank() + 1))) {
      found.put(Part.STAMP, date.get().name());
      findTimeOfDay();
    } else if (full.isPresent()) {
      found.put(full.get().isDate() ? Part.STAMP : Part.EPOCH, full.get().name());
    } else if (findDateParts()) {
      findTimeOfDay();
    } else if (chosen
        && candidates.size() > 1
        && candidates.stream().allMatch(Candidate::isNumeric)) {
      findByPlace();
    } else if (take(Part.SERIAL, Candidate::isSerial)) {
      take(Part.CLOCK, Candidate::isClock);
    } else if (!take(Part.CLOCK, c -> c.isClock() && (c.rank() > 0 || c.leads()))) {
      take(Part.ELAPSED, Candidate::isElapsed);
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
    if (take(Part.CLOCK, Candidate::isClock) || takeNamed(Part.HOUR_MINUTE)) {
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

  private boolean take(Part part, Predicate<Candidate> fits) {
    Optional<Candidate> column = first(fits);
    column.ifPresent(c -> found.put(part, c.name()));
    return column.isPresent();
  }

  private Optional<Candidate> first(Predicate<Candidate> fits) {
    return candidates.stream().filter(c -> !found.containsValue(c.name())).filter(fits).findFirst();
  }

  /** A column, with the rank of its name, and whether it is the table's first. */
  private record Candidate(String name, int rank, boolean leads, List<String> cells) {
    boolean mostly(Predicate<String> fits) {
      int misfits = 0;
      for (int i = 0; i < cells.size() && 3 * misfits <= cells.size(); i++) {
        misfits += fits.test(cells.get(i)) ? 0 : 1;
      }
      return 3 * misfits <= cells.size();
    }

    boolean isNumeric() {
      return isWithin(-Double.MAX_VALUE, Double.MAX_VALUE);
    }

    boolean isWithin(double least, double most) {
      return mostly(cell -> Decimal.either(cell) >= least && Decimal.either(cell) <= most);
    }

    /** Digits alone, as in 20240310, are a date only under a name that says so. */
    boolean isDate() {
      boolean dottedClock = Vocabulary.key(name).equals("time") && !leads && isClock();
      return (rank > 0 || !isNumeric())
          && !dottedClock
          && mostly(
              cell -> {
                Stamp stamp = Stamp.parse(cell);
                return stamp != null && stamp.isPossible();
              });
    }

    /** A date whose every time is midnight has none. */
    boolean hasClock() {
      return cells.stream().map(Stamp::parse).anyMatch(stamp -> stamp != null && stamp.clock() > 0);
    }

    boolean isClock() {
      return (rank > 1 || !isNumeric())
          && mostly(
              cell -> {
                Stamp stamp = Stamp.withClock(cell);
                return stamp != null && !stamp.hasDate() && Double.isNaN(Numbers.parse(cell));
              });
    }

    /** Under a name that says nothing, numbers must rise and lie between 2001 and 2039. */
    boolean isEpoch() {
      if (rank > 0) {
        return isWithin(1e8, 1e19) && !isDate();
      }
      return leads
          && rises()
          && mostly(cell -> Times.ofEpoch(cell) > 1e12 && Times.ofEpoch(cell) < 2.2e12);
    }

    /** From 1982 to 2064, unless the name gives a unit. */
    boolean isSerial() {
      return rank == 3
          && isWithin(30_000, 60_000)
          && (!name.matches("(?i)time|millis|elapsed")
              || cells.stream().anyMatch(cell -> cell.matches(".*[.,]\\d{4,}")));
    }

    /** A column {@code t} is as often a temperature. */
    boolean isElapsed() {
      return (rank > 1 || (leads && name.matches("(?i)(t|sec|secs|seconds)\\b.*") && rises()))
          && isNumeric();
    }

    boolean rises() {
      double[] values = cells.stream().mapToDouble(Decimal::either).toArray();
      return values[values.length - 1] > values[0]
          && IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1]);
    }
  }
}
