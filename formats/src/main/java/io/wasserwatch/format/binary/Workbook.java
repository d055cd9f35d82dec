package io.wasserwatch.format.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.format.text.Times;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * The visible sheets of an xlsx workbook. A formula gives its saved value, and a date is local
 * time.
 */
final class Workbook {
  private static final int MOST_SHEETS = 200;

  /** Quoted text, an escaped character, or a colour or a locale, none of which shows a date. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^\\]]*]");

  private static final Pattern DATES_FROM_1904 = Pattern.compile("\\sdate1904\\s*=\\s*[\"']1[\"']");

  private Workbook() {}

  static void read(Path path, BinaryTables.Tables tables) throws IOException {
    try (ReadableWorkbook book =
        new ReadableWorkbook(path.toFile(), new ReadingOptions(true, true))) {
      boolean from1904 = book.isDate1904() || declares1904(path);
      for (Sheet sheet :
          book.getSheets()
              .filter(one -> one.getVisibility() == SheetVisibility.VISIBLE)
              .limit(MOST_SHEETS)
              .toList()) {
        tables.add(sheet.getName(), rows -> copy(sheet, from1904, rows));
      }
    }
  }

  /** Excel writes this flag as 1, which the library takes for false. It stands near the start. */
  private static boolean declares1904(Path path) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      ZipEntry entry = zip.getEntry("xl/workbook.xml");
      return entry != null
          && DATES_FROM_1904
              .matcher(new String(zip.getInputStream(entry).readNBytes(1 << 16), ISO_8859_1))
              .find();
    }
  }

  private static void copy(Sheet sheet, boolean from1904, BinaryTables.Rows rows)
      throws IOException {
    int written = 0;
    int width = 0;
    try (Stream<Row> all = sheet.openStream()) {
      for (var row : (Iterable<Row>) all::iterator) {
        while (++written < row.getRowNum()) {
          rows.add(List.of());
        }
        List<String> cells =
            row.stream()
                .map(cell -> text(cell, from1904))
                .collect(Collectors.toCollection(ArrayList::new));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        // A sheet leaves out the empty cells at the end of a row.
        width = Math.max(width, cells.size());
        cells.addAll(Collections.nCopies(width - cells.size(), ""));
        rows.add(cells);
      }
    }
  }

  private static String text(@Nullable Cell cell, boolean from1904) {
    if (cell == null || cell.getValue() == null) {
      return "";
    }
    if (cell.getValue() instanceof BigDecimal days
        && isTime(cell)
        && days.signum() >= 0
        && days.doubleValue() < 3e6) {
      // Day 0 of a workbook is 30 December 1899, or 1 January 1904 in old ones from a Mac.
      LocalDateTime time =
          LocalDate.of(1899, 12, 30)
              .atStartOfDay()
              .plusDays(from1904 ? 1_462 : 0)
              .plus(Duration.ofMillis(Math.round(days.doubleValue() * Times.DAY)));
      return days.doubleValue() < 1
          ? DateTimeFormatter.ISO_LOCAL_TIME.format(time)
          : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    return cell.getValue().toString();
  }

  private static boolean isTime(Cell cell) {
    int id = requireNonNullElse(cell.getDataFormatId(), 0);
    return (id >= 14 && id <= 22)
        || (id >= 45 && id <= 47)
        || LITERAL
            .matcher(requireNonNullElse(cell.getDataFormatString(), ""))
            .replaceAll("")
            .matches("(?i).*(yy|dd|h:|:s|d.m|m.d).*");
  }
}
