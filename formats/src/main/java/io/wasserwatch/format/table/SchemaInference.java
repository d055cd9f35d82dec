package io.wasserwatch.format.table;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.table.TimeColumns.Part;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.TextFile;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.format.text.Vocabulary;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Infers a table's schema: its delimiter, its header, its time, then its other columns. */
public final class SchemaInference {
  private static final int HEAD_ROWS = 1_000;
  private static final int HEAD_CELLS = 500_000;
  private static final Map<Character, String> DELIMITERS =
      Map.of(',', "commas", ';', "semicolons", '\t', "tabs", ' ', "spaces");

  private SchemaInference() {}

  /**
   * Reads the beginning of the file, or all of it if the order of day and month needs that, or a
   * column stays empty.
   *
   * @param given the delimiter, if it is known
   * @param keys some columns that are known to name streams
   * @param dateOrder as the user gave it, or as other files of the run showed it
   * @throws RunException if the file is no table of numbers, or lacks a column that was asked for
   */
  public static TableFile of(
      TextFile file,
      @Nullable Character given,
      Set<String> keys,
      InputSettings settings,
      @Nullable DateOrder dateOrder,
      Notes notes)
      throws IOException {
    char delimiter = given == null ? CellSplitter.guess(file, settings.numbers()) : given;
    List<Row> head = firstTable(head(file, delimiter));
    TableRegion region = RegionInference.of(head, delimiter, settings);
    String between = DELIMITERS.getOrDefault(delimiter, "'" + delimiter + "'");
    String header =
        region.headerLine() == 0 ? "no header" : "header in line " + region.headerLine();
    notes.add(
        "A table with %s between cells; %s, data from line %s."
            .formatted(between, header, region.firstLine()));

    List<Row> body =
        head.stream()
            .filter(row -> row.line() >= region.firstLine() && !row.startsAsComment())
            .toList();
    Set<String> known = new HashSet<>(keys);
    TimeColumns timing = TimeInference.of(region, body, settings, dateOrder);
    if (RowKinds.differ(body, region, timing)) {
      known.add(region.names().get(0));
    }
    int dates = region.names().indexOf(timing.columns().getOrDefault(Part.STAMP, ""));
    List<DateTimeText> stamps =
        body.stream()
            .map(row -> DateTimeText.parse(row.cell(dates)))
            .filter(Objects::nonNull)
            .toList();
    boolean needsOrder = stamps.stream().anyMatch(DateTimeText::needsOrder);
    boolean inferOrder = needsOrder && dateOrder == null;
    if (inferOrder) {
      try (DataRows rows = new DataRows(file, region, timing.anchor())) {
        timing = timing.with(DateOrderInference.of(rows, timing), timing.zone());
      }
    }
    if (!stamps.isEmpty() && stamps.get(0).lacksYear()) {
      timing = timing.from(yearOf(stamps.get(0), timing.order(), region, file, notes));
    }
    requireZone(body, region, timing);
    describe(timing, needsOrder, stamps.stream().anyMatch(stamp -> stamp.zone() != null), notes);
    RowSample sample;
    try (DataRows rows = new DataRows(file, region, timing.anchor())) {
      sample = RowSample.of(rows, region, settings.numbers(), timing);
    }
    RoleInference inference = new RoleInference(region, timing, settings, sample, body, notes);
    ColumnRoles roles = inference.roles(known);
    describe(inference.shape(), notes);
    boolean ragged = delimiter != ' ' && sample.shortRows() > Math.max(1, sample.rows() / 100);
    return new TableFile(file, region, timing, roles, inference.shape(), ragged, inferOrder);
  }

  /** The year of a first date that has none: from a date above the table, or else the file's. */
  private static int yearOf(
      DateTimeText first, DateOrder order, TableRegion region, TextFile file, Notes notes)
      throws IOException {
    OptionalLong above =
        region.preamble().stream()
            .flatMap(List::stream)
            .map(DateTimeText::parse)
            .filter(date -> date != null && !date.lacksYear())
            .mapToLong(date -> date.epochDay(order))
            .filter(day -> day != Times.NONE)
            .max();
    long latest =
        above.orElse(Files.getLastModifiedTime(Path.of(file.path())).toMillis() / Times.DAY) + 1;
    int year = LocalDate.ofEpochDay(latest).getYear();
    year -= first.inYear(year).epochDay(order) > latest + (above.isPresent() ? 180 : 0) ? 1 : 0;
    String source =
        above.isPresent() ? "a date above the table" : "the day on which the file was saved";
    notes.warn("Dates have no year, and begin in " + year + ", going by " + source + ".");
    return year;
  }

  private static void requireZone(List<Row> body, TableRegion region, TimeColumns timing) {
    RowTimeParser clock = new RowTimeParser(timing, region.names());
    for (Row row : body) {
      if (clock.time(row) != Times.NONE && clock.zoneDoubt() != null) {
        throw new RunException(
            Quote.of(clock.text(row)) + " in line " + row.line() + " " + clock.zoneDoubt());
      }
    }
    String name = requireNonNullElse(timing.anchor(), "");
    if (timing.zone().equals(ZoneOffset.UTC) && name.matches(".*\\b(CST|IST)\\b.*")) {
      throw new RunException(
          "the zone in " + Quote.of(name) + " has several meanings; give --time-zone");
    }
  }

  private static List<Row> head(TextFile file, char delimiter) throws IOException {
    List<Row> head = new ArrayList<>();
    try (RowReader reader = new RowReader(file, delimiter)) {
      int cells = 0;
      for (Row row = reader.next();
          row != null && head.size() < HEAD_ROWS && cells < HEAD_CELLS;
          row = reader.next()) {
        if (!row.isBlank()) {
          head.add(row);
          cells += Math.max(row.cells().size(), row.bytes().length / 20);
        }
      }
    }
    if (2 * head.stream().filter(row -> row.fault() == Row.Fault.TOO_WIDE).count() > head.size()) {
      throw new RunException(
          Limits.passed(Limits.COLUMNS, "columns").getMessage() + "; split the table");
    }
    return head;
  }

  /** The rows before a header comes again, since the columns may differ from there on. */
  private static List<Row> firstTable(List<Row> head) {
    Map<String, Integer> timeNames = new HashMap<>();
    int lastData = -1;
    for (int i = 0; i < head.size(); i++) {
      List<String> cells = head.get(i).cells();
      if (cells.stream().anyMatch(cell -> !Double.isNaN(DecimalMark.either(cell)))) {
        lastData = i;
      } else if (cells.size() > 1 && !head.get(i).startsAsComment()) {
        for (String cell : cells.stream().filter(name -> Vocabulary.timeRank(name) > 1).toList()) {
          if (timeNames.getOrDefault(cell, i) < lastData
              && head.get(timeNames.getOrDefault(cell, i)).cells().stream()
                  .noneMatch(other -> DateTimeText.parse(other) != null)) {
            return head.subList(0, lastData + 1);
          }
          timeNames.put(cell, i);
        }
      }
    }
    return head;
  }

  private static void describe(
      TimeColumns timing, boolean needsOrder, boolean ownZone, Notes notes) {
    Map<Part, String> columns = timing.columns();
    String from = "Time comes from " + Quote.list(columns.values());
    String zone =
        ownZone ? "" : ", in " + (timing.zone().equals(ZoneOffset.UTC) ? "UTC" : timing.zone());
    if (columns.isEmpty()) {
      notes.warn(
          "No time column: row order is time, one second apart from 1970; if there is one, give --time-field.");
    } else if (columns.containsKey(Part.EPOCH)) {
      notes.add(from + ", as epoch numbers.");
    } else if (columns.containsKey(Part.SERIAL)) {
      notes.warn(from + ", read as a spreadsheet's day numbers" + zone + ".");
    } else if (Vocabulary.namesCycle(columns.getOrDefault(Part.ELAPSED, ""))) {
      notes.warn(from + ": cycle N is N seconds after the start of 1970.");
    } else if (columns.containsKey(Part.ELAPSED)) {
      notes.add(
          from
              + ", in steps of "
              + BigDecimal.valueOf(timing.unit() / 1_000).stripTrailingZeros().toPlainString()
              + " s from 1970.");
    } else if (!timing.isDated()) {
      notes.add(from + ", which has no date: the first day is 1 January 1970.");
    } else {
      String order =
          switch (timing.order()) {
            case DMY -> ", day first";
            case MDY -> ", month first";
            case YMD -> ", year first";
          };
      notes.add(from + (needsOrder ? order : "") + zone + ".");
    }
  }

  private static void describe(TableShape shape, Notes notes) {
    switch (shape) {
      case CURVES ->
          notes.warn("Each row is one curve; if each column is a stream, give --table readings.");
      case BATCHES -> notes.add("Each row is one batch of samples.");
      case SNAPSHOTS -> notes.add("Each column is one batch of samples.");
      case AUTO, READINGS -> {}
    }
  }
}
