package io.wasserwatch.format.label;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.binary.BinaryTables;
import io.wasserwatch.format.table.Row;
import io.wasserwatch.format.table.RowReader;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.TextFile;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.format.text.Vocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of known incidents: text in any encoding and with any delimiter, xlsx or Parquet. */
public final class LabelFile {
  private static final String START =
      "(time|date)?(start(ed|s)?|begin|began|from|since|onset)(at|time|timestamp|date|datetime)?(utc)?";
  private static final String END =
      "(time|date)?(end(ed|s)?|stop(ped)?|finish(ed)?|to|until|resolved)(at|time|timestamp|date|datetime)?(utc)?";

  private final Path path;
  private final List<Row> rows;
  private final int stream;
  private final int start;
  private final int end;

  /** The header is the first row that names a stream and a start. */
  private LabelFile(Path path, List<Row> all) {
    this.path = path;
    List<Row> table =
        all.stream().dropWhile(row -> streamIn(row) < 0 || column(row, START) < 0).toList();
    if (table.isEmpty()) {
      throw new RunException(path + ": no header; name the columns stream, start and end");
    }
    Row header = table.get(0);
    stream = streamIn(header);
    start = column(header, START);
    end = column(header, END);
    if (end < 0) {
      throw new RunException(path + ": no column 'end' among " + Quote.list(header.cells()));
    }
    rows = table.stream().skip(1).filter(row -> !row.cell(0).startsWith("# ")).toList();
  }

  /**
   * Of the settings, the zone and the order of day and month apply.
   *
   * @throws RunException if a row cannot be read, since leaving it out would falsify the counts
   */
  public static List<IncidentLabel> read(Path path, InputSettings settings) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new RunException(path + ": no such file of labels; check the path");
    }
    TextFile file = BinaryTables.asText(TextFile.of(path, null));
    LabelFile table = new LabelFile(path, RowReader.all(file, settings.numbers()));
    DateOrder order = settings.dateOrder() == null ? table.shownOrder() : settings.dateOrder();
    return table.rows.stream().map(row -> table.label(row, order, settings.zone())).toList();
  }

  private static int streamIn(Row row) {
    int plain = column(row, "streams?|pattern");
    return plain >= 0
        ? plain
        : column(row, name -> Vocabulary.namesSource(name) || name.equalsIgnoreCase("service"));
  }

  private static int column(Row row, String key) {
    return column(row, name -> Vocabulary.key(name).matches(key));
  }

  private static int column(Row row, Predicate<String> name) {
    return IntStream.range(0, row.cells().size())
        .filter(i -> name.test(row.cell(i)))
        .findFirst()
        .orElse(-1);
  }

  /** The one order of day and month in which all dates exist, if there is just one. */
  private @Nullable DateOrder shownOrder() {
    List<DateTimeText> dates =
        rows.stream()
            .flatMap(row -> Stream.of(row.cell(start), row.cell(end)))
            .flatMap(cell -> Stream.ofNullable(DateTimeText.parse(cell)))
            .filter(DateTimeText::needsOrder)
            .toList();
    List<DateOrder> possible =
        Stream.of(DateOrder.DMY, DateOrder.MDY)
            .filter(order -> dates.stream().allMatch(date -> date.epochDay(order) != Times.NONE))
            .toList();
    return possible.size() == 1 ? possible.get(0) : null;
  }

  /** A label without an end is a moment, and one that ends with a date takes in that day. */
  private IncidentLabel label(Row row, @Nullable DateOrder order, ZoneId zone) {
    String source = path + ", line " + row.line();
    if (row.cell(stream).isEmpty()) {
      throw new RunException(
          source + ": no stream; give a name or a pattern, and close each quote");
    }
    String until = row.cell(end).isEmpty() ? row.cell(start) : row.cell(end);
    DateTimeText day = DateTimeText.parse(until);
    long from = time(row.cell(start), order, zone, source);
    long to =
        time(until, order, zone, source) + (day != null && day.clock() < 0 ? Times.DAY - 1 : 0);
    if (to < from) {
      throw new RunException(source + ": the end is before the start; correct one");
    }
    return new IncidentLabel(source, new Glob(row.cell(stream)), from, to);
  }

  private static long time(String cell, @Nullable DateOrder order, ZoneId zone, String source) {
    try {
      return Times.parse(cell, order, zone);
    } catch (IllegalArgumentException wrong) {
      throw new RunException(source + ": " + Quote.of(cell) + " " + wrong.getMessage(), wrong);
    }
  }
}
