package io.wasserwatch.job.format.table;

import io.wasserwatch.job.format.table.Timing.Part;
import io.wasserwatch.job.format.text.Notes;
import io.wasserwatch.job.format.text.Quote;
import io.wasserwatch.job.format.text.Stamp;
import io.wasserwatch.job.format.text.TextFile;
import io.wasserwatch.job.format.text.Utf8;
import io.wasserwatch.job.format.text.Vocabulary;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Works out a table's layout: its delimiter, its header, its time, then its other columns. */
public final class Survey {
  private static final int HEAD_ROWS = 1_000;
  private static final int HEAD_CELLS = 500_000;
  private static final Map<Character, String> DELIMITERS =
      Map.of(',', "commas", ';', "semicolons", '\t', "tabs", ' ', "spaces");

  private Survey() {}

  /**
   * Reads the beginning of the file, or all of it if the order of day and month needs that, or a
   * column stays empty.
   *
   * @throws RunException if the file is no table of numbers, or lacks a column that was asked for
   */
  public static Layout of(TextFile file, Hints hints, Notes notes) throws IOException {
    char delimiter =
        hints.delimiter() == null ? Splitter.guess(file, hints.numbers()) : hints.delimiter();
    List<Row> head = firstTable(head(file, delimiter));
    Frame frame = FrameGuess.of(head, delimiter, hints);
    notes.add(
        "A table with "
            + DELIMITERS.getOrDefault(delimiter, "'" + delimiter + "'")
            + " between cells; "
            + (frame.headerLine() == 0 ? "no header" : "header in line " + frame.headerLine())
            + ", data from line "
            + frame.firstLine()
            + ".");

    List<Row> body =
        head.stream()
            .filter(row -> row.line() >= frame.firstLine() && !row.startsAsComment())
            .toList();
    Timing timing = TimingGuess.of(frame, body, hints);
    int dates = frame.names().indexOf(timing.columns().getOrDefault(Part.STAMP, ""));
    List<Stamp> stamps =
        body.stream().map(row -> Stamp.parse(row.cell(dates))).filter(Objects::nonNull).toList();
    boolean needsOrder = stamps.stream().anyMatch(Stamp::needsOrder);
    boolean vote = needsOrder && hints.dateOrder() == null;
    if (vote) {
      try (Rows rows = new Rows(file, frame, timing.anchor())) {
        timing = timing.with(DateOrderVote.of(rows, timing));
      }
    }
    describe(timing, needsOrder, stamps.stream().anyMatch(stamp -> stamp.zone() != null), notes);

    Sample sample;
    try (Rows rows = new Rows(file, frame, timing.anchor())) {
      sample = Sample.of(rows, frame, hints.numbers());
    }
    if (sample.legacy()
        || head.stream().anyMatch(row -> Utf8.decode(row.bytes(), 0, row.bytes().length) == null)) {
      notes.warn(
          "Text that is not UTF-8 is read as Windows-1252; if names look wrong, give --encoding.");
    }
    RolesGuess guess = new RolesGuess(frame, timing, hints, sample, notes);
    Roles roles = guess.roles();
    describe(guess.shape(), notes);
    boolean ragged = delimiter != ' ' && sample.shortRows() > Math.max(1, sample.rows() / 100);
    return new Layout(file, frame, timing, roles, guess.shape(), ragged, vote);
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
      if (cells.stream().anyMatch(cell -> !Double.isNaN(Decimal.either(cell)))) {
        lastData = i;
      } else if (cells.size() > 1 && !head.get(i).startsAsComment()) {
        for (String cell : cells.stream().filter(name -> Vocabulary.timeRank(name) > 1).toList()) {
          if (timeNames.getOrDefault(cell, i) < lastData
              && head.get(timeNames.getOrDefault(cell, i)).cells().stream()
                  .noneMatch(other -> Stamp.parse(other) != null)) {
            return head.subList(0, lastData + 1);
          }
          timeNames.put(cell, i);
        }
      }
    }
    return head;
  }

  private static void describe(Timing timing, boolean needsOrder, boolean ownZone, Notes notes) {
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

  private static void describe(Shape shape, Notes notes) {
    switch (shape) {
      case CURVES ->
          notes.add("Each row is one curve; if each column is a stream, give --table readings.");
      case BATCHES -> notes.add("Each row is one batch of samples.");
      case SNAPSHOTS -> notes.add("Each column is one batch of samples.");
      case AUTO, READINGS -> {}
    }
  }
}
