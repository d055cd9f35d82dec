package io.wasserwatch.format.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.format.text.Times;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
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

  private static final Pattern DATE_CELL =
      Pattern.compile("^(<(?:\\w+:)?c\\b[^>]*\\st=)[\"']d[\"']");

  private Workbook() {}

  static void read(Path path, BinaryTables.Tables tables) throws IOException {
    try {
      readSheets(path, tables);
    } catch (IllegalStateException | ExcelReaderException refused) {
      if (!String.valueOf(refused.getMessage()).endsWith("cell type : d")) {
        throw refused;
      }
      Path copy = Files.createTempFile("wasserwatch", ".xlsx");
      try {
        copyWithDatesAsText(path, copy);
        readSheets(copy, tables);
      } finally {
        Files.delete(copy);
      }
    }
  }

  /** The library does not know the type of cells that hold a date in ISO 8601. */
  private static void copyWithDatesAsText(Path path, Path copy) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1);
        ZipOutputStream out =
            new ZipOutputStream(
                new BufferedOutputStream(Files.newOutputStream(copy)), ISO_8859_1)) {
      Writer text = new BufferedWriter(new OutputStreamWriter(out, ISO_8859_1));
      for (ZipEntry entry :
          zip.stream().filter(part -> part.getName().matches(".*\\.(xml|rels)")).toList()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        Scanner tags = new Scanner(zip.getInputStream(entry), ISO_8859_1).useDelimiter("(?=<)");
        while (tags.hasNext()) {
          text.write(DATE_CELL.matcher(tags.next()).replaceFirst("$1\"str\""));
        }
        text.flush();
      }
    }
  }

  private static void readSheets(Path path, BinaryTables.Tables tables) throws IOException {
    boolean styled;
    boolean declares1904;
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      styled = zip.stream().anyMatch(entry -> entry.getName().endsWith("styles.xml"));
      // Excel writes this flag as 1, which the library takes for false. It stands near the start.
      ZipEntry entry = zip.getEntry("xl/workbook.xml");
      declares1904 =
          entry != null
              && DATES_FROM_1904
                  .matcher(new String(zip.getInputStream(entry).readNBytes(1 << 16), ISO_8859_1))
                  .find();
    }
    try (ReadableWorkbook book =
        new ReadableWorkbook(path.toFile(), new ReadingOptions(styled, true))) {
      boolean from1904 = book.isDate1904() || declares1904;
      for (Sheet sheet :
          book.getSheets()
              .filter(one -> one.getVisibility() == SheetVisibility.VISIBLE)
              .limit(MOST_SHEETS)
              .toList()) {
        tables.add(sheet.getName(), rows -> copy(sheet, from1904, rows));
      }
    }
  }

  private static void copy(Sheet sheet, boolean from1904, BinaryTables.Rows rows)
      throws IOException {
    int written = 0;
    int width = 0;
    try (Stream<Row> all = sheet.openStream()) {
      for (var row : (Iterable<Row>) all::iterator) {
        // A format alone may reach to the last row and column.
        int filled = row.getCellCount();
        while (filled > 0
            && (row.getCell(filled - 1) == null
                || text(row.getCell(filled - 1), from1904).isEmpty())) {
          filled--;
        }
        if (filled == 0) {
          continue;
        }
        while (++written < row.getRowNum()) {
          rows.add(List.of());
        }
        List<String> cells =
            row.stream()
                .limit(filled)
                .map(cell -> text(cell, from1904))
                .collect(Collectors.toCollection(ArrayList::new));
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
