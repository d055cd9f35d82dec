package io.wasserwatch.job.format.table;

import io.wasserwatch.job.format.text.Notes;
import io.wasserwatch.job.format.text.Quote;
import io.wasserwatch.job.format.text.Vocabulary;
import io.wasserwatch.job.option.RunException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts a table's columns into those that name streams, those that hold values, and the rest. */
final class RolesGuess {
  private static final int CURVE_COLUMNS = 20;

  private final Frame frame;
  private final Timing timing;
  private final Hints hints;
  private final Sample sample;
  private final Notes notes;
  private final List<Column> free;
  private final List<Column> keys = new ArrayList<>();
  private final boolean influx;
  private Shape shape;

  RolesGuess(Frame frame, Timing timing, Hints hints, Sample sample, Notes notes) {
    this.frame = frame;
    this.timing = timing;
    this.hints = hints;
    this.sample = sample;
    this.notes = notes;
    shape = hints.shape() == Shape.AUTO ? Shape.READINGS : hints.shape();
    free = new ArrayList<>(sample.columns().values());
    free.removeIf(column -> timing.columns().containsValue(column.name));
    influx =
        frame.names().contains("_time")
            && hints.streamFields().isEmpty()
            && frame.names().stream()
                .anyMatch(List.of("_measurement", "_field", "table")::contains);
  }

  /** Known once {@link #roles} has run. */
  Shape shape() {
    return shape;
  }

  Roles roles() {
    List<Column> values = new ArrayList<>(take(hints.valueFields(), "--value-field"));
    keys.addAll(take(hints.streamFields(), "--stream-field"));
    List<Column> group =
        hints.groupField() == null
            ? take(c -> c.name.equalsIgnoreCase("group"))
            : take(List.of(hints.groupField()), "--group-field");
    if (influx) {
      take(c -> Roles.INFLUX_OWN.contains(c.name) && !c.name.equals("_value"));
      boolean pivoted = !frame.names().contains("_value");
      keys.addAll(take(c -> !c.name.equals("_value") && (!pivoted || c.isText())));
    } else if (keys.isEmpty()
        && Collections.indexOfSubList(frame.names(), List.of("name", "tags", "time")) == 0) {
      // The older InfluxDB's shell writes measurement and tags so.
      keys.addAll(take(c -> c.isText() && frame.names().indexOf(c.name) < 2));
    } else if (keys.isEmpty()) {
      keys.addAll(KeyGuess.of(free, sample, timing, shape));
      free.removeAll(keys);
    }
    if (values.isEmpty()) {
      values = findValues();
    }
    Column bare =
        keys.isEmpty()
            ? null
            : values.stream().filter(c -> Vocabulary.namesValue(c.name)).findFirst().orElse(null);
    if (!keys.isEmpty()) {
      notes.add("Streams are named by " + Quote.list(namesOf(keys)) + ".");
    }
    return new Roles(
        namesOf(keys),
        group.isEmpty() ? null : group.get(0).name,
        MeasureGuess.of(values, frame, hints, notes),
        bare == null ? null : bare.name,
        bare == null ? Set.of() : textKeys(bare),
        Set.copyOf(sample.columns().keySet()),
        influx);
  }

  private List<Column> findValues() {
    List<Column> named =
        keys.isEmpty()
            ? List.of()
            : take(c -> Vocabulary.namesValue(c.name) && (c.numbers() > 0 || !sample.isWhole()));
    leaveOut("text", take(Column::isText));
    List<Column> empty =
        take(c -> c.isEmpty() && (sample.isWhole() || c.name.startsWith("column ")));
    leaveOut("empty", empty.stream().filter(c -> !c.name.startsWith("column ")).toList());
    if (free.size() + named.size() > 1) {
      leaveOut("row numbers or identifiers", take(this::numbersRows));
      leaveOut(
          "further times",
          take(c -> Vocabulary.timeRank(c.name) > 1 && !timing.columns().isEmpty()));
    }
    if (!named.isEmpty() && keys.stream().anyMatch(c -> c.name.equalsIgnoreCase("stream"))) {
      leaveOut("extras beside 'value'", take(c -> true));
    }
    findCurves();
    List<Column> values = Stream.concat(named.stream(), free.stream()).toList();
    if (values.stream().allMatch(c -> c.numbers() == 0)) {
      List<Column> unfilled =
          sample.columns().values().stream()
              .filter(c -> c.isEmpty() && !c.name.startsWith("column "))
              .toList();
      if (!unfilled.isEmpty()) {
        throw new RunException(
            "no column holds numbers: every value of "
                + Quote.list(namesOf(unfilled))
                + " is missing; give a table with values");
      }
      throw new RunException(
          "no column holds numbers; name one with --value-field, or check --delimiter and --decimal");
    }
    return values;
  }

  private boolean numbersRows(Column column) {
    boolean leads = column.name.equals(frame.names().get(0));
    return column.isWhole()
        && (Vocabulary.namesRowNumber(column.name)
            || Vocabulary.namesIdentifier(column.name)
            || (Vocabulary.namesSource(column.name) && sample.distinct(List.of(column)) == 1)
            || (leads
                && (column.counts()
                    || (frame.headerLine() > 0 && column.name.equals(Frame.unnamed(0))))));
  }

  /** Archives of curves have no header and no time, and put a class before each curve. */
  private void findCurves() {
    if (free.size() < CURVE_COLUMNS
        || shape == Shape.SNAPSHOTS
        || hints.shape() == Shape.READINGS) {
      return;
    }
    Column first = free.get(0);
    if (frame.headerLine() == 0
        && timing.columns().isEmpty()
        && first.isWhole()
        && sample.repeats(first)
        && free.stream().filter(Column::isWhole).count() <= free.size() / 10) {
      shape = hints.shape() == Shape.AUTO ? Shape.CURVES : shape;
      leaveOut("class labels", take(first::equals));
    } else if (hints.shape() == Shape.AUTO
        && (timing.columns().isEmpty() || !Double.isNaN(Decimal.either(first.name)))) {
      notes.add("If each row is one curve, give --table curves.");
    }
  }

  private Set<Long> textKeys(Column bare) {
    long[] hashes = sample.hashes(keys);
    Set<Long> text = new HashSet<>();
    IntStream.range(0, hashes.length).filter(bare::isTextAt).forEach(row -> text.add(hashes[row]));
    IntStream.range(0, hashes.length)
        .filter(bare::isNumberAt)
        .forEach(row -> text.remove(hashes[row]));
    if (!text.isEmpty()) {
      notes.warn(
          "Left out "
              + (text.size() == 1 ? "one stream" : text.size() + " streams")
              + " whose "
              + Quote.of(bare.name)
              + " is always text.");
    }
    return text;
  }

  private void leaveOut(String why, List<Column> columns) {
    if (!columns.isEmpty()) {
      notes.warn("Left out as " + why + ": " + Quote.list(namesOf(columns)) + ".");
    }
  }

  private List<Column> take(Predicate<Column> fits) {
    List<Column> taken = free.stream().filter(fits).toList();
    free.removeAll(new HashSet<>(taken));
    return taken;
  }

  private List<Column> take(List<String> fields, String flag) {
    return fields.stream()
        .map(field -> frame.find(field, flag))
        .flatMap(name -> take(c -> c.name.equals(name)).stream())
        .toList();
  }

  private static List<String> namesOf(List<Column> columns) {
    return columns.stream().map(column -> column.name).toList();
  }
}
