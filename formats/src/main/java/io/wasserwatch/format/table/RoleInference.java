package io.wasserwatch.format.table;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.table.ColumnRoles.QualityColumn;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quality;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Vocabulary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts a table's columns into those that name streams, those that hold values, and the rest. */
final class RoleInference {

  private final TableRegion region;
  private final TimeColumns timing;
  private final InputSettings settings;
  private final RowSample sample;
  private final List<Row> body;
  private final Notes notes;
  private final List<ColumnProfile> free;
  private final List<ColumnProfile> keys = new ArrayList<>();
  private final boolean influx;
  private TableShape shape;

  RoleInference(
      TableRegion region,
      TimeColumns timing,
      InputSettings settings,
      RowSample sample,
      List<Row> body,
      Notes notes) {
    this.body = body;
    this.region = region;
    this.timing = timing;
    this.settings = settings;
    this.sample = sample;
    this.notes = notes;
    shape = settings.shape() == TableShape.AUTO ? TableShape.READINGS : settings.shape();
    free = new ArrayList<>(sample.columns().values());
    free.removeIf(column -> timing.columns().containsValue(column.name));
    influx =
        region.names().contains("_time")
            && settings.streamFields().isEmpty()
            && region.names().stream()
                .anyMatch(List.of("_measurement", "_field", "table")::contains);
  }

  /** Known once {@link #roles} has run. */
  TableShape shape() {
    return shape;
  }

  /** Takes the names of columns that are known to name streams. */
  ColumnRoles roles(Set<String> known) {
    List<ColumnProfile> values = new ArrayList<>(take(settings.valueFields(), "--value-field"));
    keys.addAll(take(settings.streamFields(), "--stream-field"));
    List<ColumnProfile> group =
        settings.groupField() == null
            ? take(c -> c.name.equalsIgnoreCase("group"))
            : take(List.of(settings.groupField()), "--group-field");
    List<QualityColumn> qualities = influx ? List.of() : takeQualities();
    if (influx) {
      take(c -> ColumnRoles.INFLUX_OWN.contains(c.name) && !c.name.equals("_value"));
      boolean pivoted = !region.names().contains("_value");
      keys.addAll(take(c -> !c.name.equals("_value") && (!pivoted || c.isText())));
    } else if (keys.isEmpty()
        && Collections.indexOfSubList(region.names(), List.of("name", "tags", "time")) == 0) {
      // The older InfluxDB's shell writes measurement and tags so.
      keys.addAll(take(c -> c.isText() && region.names().indexOf(c.name) < 2));
    } else if (keys.isEmpty()) {
      keys.addAll(KeyInference.of(known, free, sample, timing, shape));
      free.removeAll(keys);
    }
    if (values.isEmpty()) {
      values = findValues();
    }
    ColumnProfile bare =
        keys.isEmpty()
            ? null
            : values.stream().filter(c -> Vocabulary.namesValue(c.name)).findFirst().orElse(null);
    if (!keys.isEmpty()) {
      notes.add("Streams are named by " + Quote.list(namesOf(keys)) + ".");
    }
    return new ColumnRoles(
        namesOf(keys),
        group.isEmpty() ? null : group.get(0).name,
        NumberStyleInference.of(values, region, body.get(0), settings, notes),
        qualities,
        bare == null ? null : bare.name,
        bare == null ? Set.of() : textKeys(bare),
        Set.copyOf(sample.columns().keySet()),
        influx);
  }

  private List<QualityColumn> takeQualities() {
    List<QualityColumn> qualities = new ArrayList<>();
    for (ColumnProfile column : List.copyOf(free)) {
      String subject = Quality.subjectOf(column.name);
      if (subject == null || !(subject.isEmpty() || region.names().contains(subject))) {
        continue;
      }
      int place = region.names().indexOf(column.name);
      boolean opcCodes =
          2 * body.stream().filter(row -> row.cell(place).equals(Quality.OPC_GOOD)).count()
              > body.size();
      // Other numbers under such a name may be a measurement, such as a signal's quality.
      if (column.isText()
          || (column.isWhole() && (opcCodes || Quality.saysBad(column.name, "0", false)))) {
        free.remove(column);
        qualities.add(new QualityColumn(column.name, subject, opcCodes));
      }
    }
    if (!qualities.isEmpty()) {
      notes.warn(
          "A value is missing where "
              + Quote.list(qualities.stream().map(QualityColumn::name).toList())
              + " says that it is bad.");
    }
    return qualities;
  }

  private List<ColumnProfile> findValues() {
    List<ColumnProfile> named =
        keys.isEmpty()
            ? List.of()
            : take(c -> Vocabulary.namesValue(c.name) && (c.numbers() > 0 || !sample.isWhole()));
    leaveOut("text", take(ColumnProfile::isText));
    List<ColumnProfile> empty =
        take(c -> c.isEmpty() && (sample.isWhole() || c.name.startsWith("column ")));
    leaveOut("empty", empty.stream().filter(c -> !c.name.startsWith("column ")).toList());
    if (free.size() + named.size() > 1) {
      leaveOut("row numbers or identifiers", take(this::numbersRows));
      leaveOut("further times", take(this::isSecondClock));
    }
    if (!named.isEmpty() && keys.stream().anyMatch(c -> c.name.equalsIgnoreCase("stream"))) {
      leaveOut("extras beside 'value'", take(c -> true));
    }
    findCurves();
    List<ColumnProfile> values = Stream.concat(named.stream(), free.stream()).toList();
    if (values.stream().allMatch(c -> c.numbers() == 0)) {
      List<ColumnProfile> unfilled =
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

  private boolean isSecondClock(ColumnProfile column) {
    return !timing.columns().isEmpty()
        && (Vocabulary.timeRank(column.name) > 1
            ? !(Vocabulary.mayNameDuration(column.name) && column.goesBothWays())
            : Vocabulary.namesClock(column.name) && column.keepsRising());
  }

  private boolean numbersRows(ColumnProfile column) {
    boolean leads = column.name.equals(region.names().get(0));
    return column.isWhole()
        && (Vocabulary.namesRowNumber(column.name)
            || Vocabulary.namesIdentifier(column.name)
            || (Vocabulary.namesSource(column.name) && sample.distinct(List.of(column)) == 1)
            || (leads
                && (column.counts()
                    || (region.headerLine() > 0 && column.name.equals(TableRegion.unnamed(0))))));
  }

  private void findCurves() {
    if (shape == TableShape.SNAPSHOTS
        || settings.shape() == TableShape.READINGS
        || free.isEmpty()) {
      return;
    }
    CurveInference curves = new CurveInference(region, timing, namesOf(free), body);
    ColumnProfile first = free.get(0);
    // Archives of curves have no header and no time, and put a class before each curve.
    boolean labelled =
        curves.isWide()
            && region.headerLine() == 0
            && timing.columns().isEmpty()
            && first.isWhole()
            && sample.repeats(first)
            && free.stream().filter(ColumnProfile::isWhole).count() <= free.size() / 10;
    if (labelled) {
      leaveOut("class labels", take(first::equals));
    }
    if (settings.shape() == TableShape.AUTO && (labelled || curves.arePlain())) {
      shape = TableShape.CURVES;
    } else if (settings.shape() == TableShape.AUTO) {
      curves.doubt().ifPresent(notes::warn);
    }
  }

  private Set<Long> textKeys(ColumnProfile bare) {
    long[] hashes = sample.hashes(keys);
    Set<Long> text = new HashSet<>();
    IntStream.range(0, hashes.length).filter(bare::isTextAt).forEach(row -> text.add(hashes[row]));
    IntStream.range(0, hashes.length)
        .filter(bare::isNumberAt)
        .forEach(row -> text.remove(hashes[row]));
    if (!text.isEmpty()) {
      String streams = text.size() == 1 ? "one stream" : text.size() + " streams";
      notes.warn("Left out " + streams + " whose " + Quote.of(bare.name) + " is always text.");
    }
    return text;
  }

  private void leaveOut(String why, List<ColumnProfile> columns) {
    if (!columns.isEmpty()) {
      notes.warn("Left out as " + why + ": " + Quote.list(namesOf(columns)) + ".");
    }
  }

  private List<ColumnProfile> take(Predicate<ColumnProfile> fits) {
    List<ColumnProfile> taken = free.stream().filter(fits).toList();
    free.removeAll(new HashSet<>(taken));
    return taken;
  }

  private List<ColumnProfile> take(List<String> fields, String flag) {
    return fields.stream()
        .map(field -> region.find(field, flag))
        .flatMap(name -> take(c -> c.name.equals(name)).stream())
        .toList();
  }

  private static List<String> namesOf(List<ColumnProfile> columns) {
    return columns.stream().map(column -> column.name).toList();
  }
}
