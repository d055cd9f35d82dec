package io.wasserwatch.format.table;

import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.table.TimeColumns.Part;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.TextFile;
import io.wasserwatch.format.text.Vocabulary;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
   * @param dateOrder as the user gave it, or as other files of the run showed it
   * @throws RunException if the file is no table of numbers, or lacks a column that was asked for
   */
  public static TableSchema of(
      TextFile file, InputSettings settings, @Nullable DateOrder dateOrder, Notes notes)
      throws IOException {
    char delimiter =
        settings.delimiter() == null
            ? CellSplitter.guess(file, settings.numbers())
            : settings.delimiter();
    return of(file, delimiter, settings, dateOrder, notes);
  }

  /** The same, where the delimiter is known. */
  public static TableSchema of(
      TextFile file,
      char delimiter,
      InputSettings settings,
      @Nullable DateOrder dateOrder,
      Notes notes)
      throws IOException {
    List<Row> head = firstTable(head(file, delimiter));
    TableRegion region = RegionInference.of(head, delimiter, settings);
    notes.add(
        "A table with "
            + DELIMITERS.getOrDefault(delimiter, "'" + delimiter + "'")
            + " between cells; "
            + (region.headerLine() == 0 ? "no header" : "header in line " + region.headerLine())
            + ", data from line "
            + region.firstLine()
            + ".");

    List<Row> body =
        head.stream()
            .filter(row -> row.line() >= region.firstLine() && !row.startsAsComment())
            .toList();
    TimeColumns timing = TimeInference.of(region, body, settings, dateOrder);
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
        timing = timing.with(DateOrderInference.of(rows, timing));
      }
    }
    describe(timing, needsOrder, stamps.stream().anyMatch(stamp -> stamp.zone() != null), notes);

    RowSample sample;
    try (DataRows rows = new DataRows(file, region, timing.anchor())) {
      sample = RowSample.of(rows, region, settings.numbers(), timing.columns().values());
    }
    RoleInference inference = new RoleInference(region, timing, settings, sample, notes);
    ColumnRoles roles = inference.roles();
    describe(inference.shape(), notes);
    boolean ragged = delimiter != ' ' && sample.shortRows() > Math.max(1, sample.rows() / 100);
    return new TableSchema(file, region, timing, roles, inference.shape(), ragged, inferOrder);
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
    String from = "Time comes from " + Quote.list(List.copyOf(columns.values()));
    String zone =
        ownZone ? "" : ", in " + (timing.zone().equals(ZoneOffset.UTC) ? "UTC" : timing.zone());
    if (columns.isEmpty()) {
      notes.warn(
          "No time column: row order is time, one second apart from 1970; if there is one, give --time-field.");
    } else if (columns.containsKey(Part.EPOCH)) {
      notes.add(from + ", as epoch numbers.");
    } else if (columns.containsKey(Part.SERIAL)) {
      notes.warn(from + ", read as a spreadsheet's day numbers" + zone + ".");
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
          notes.add("Each row is one curve; if each column is a stream, give --table readings.");
      case BATCHES -> notes.add("Each row is one batch of samples.");
      case SNAPSHOTS -> notes.add("Each column is one batch of samples.");
      case AUTO, READINGS -> {}
    }
  }
}
