package io.wasserwatch.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts lines into rows. A quoted cell may span lines, but a stray quote spoils only its own. */
public final class RowReader implements Closeable {
  private static final int MOST_LINES = 50;
  private static final int MOST_JOINED_BYTES = 1 << 20;

  private final Lines lines;
  private final CellSplitter splitter;
  private final List<Row> ahead = new ArrayList<>();

  RowReader(TextFile file, char delimiter) throws IOException {
    lines = file.lines();
    splitter = new CellSplitter(delimiter);
  }

  /** The rows of a small table that are not blank, whatever its delimiter. */
  public static List<Row> all(TextFile file, Numbers numbers) throws IOException {
    List<Row> rows = new ArrayList<>();
    try (RowReader reader =
        new RowReader(file, file.head().isEmpty() ? ',' : CellSplitter.guess(file, numbers))) {
      for (Row row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
    }
    rows.removeIf(Row::isBlank);
    return rows;
  }

  /** Null at the end. */
  @Nullable Row next() throws IOException {
    if (ahead.isEmpty() && !readAhead()) {
      return null;
    }
    Row row = ahead.remove(0);
    return row.fault() == Row.Fault.OPEN_QUOTE ? joined(row) : row;
  }

  private Row split(long number, byte[] bytes) {
    List<String> cells = splitter.split(new String(bytes, UTF_8));
    if (cells == null || cells.size() > Limits.COLUMNS) {
      return new Row(
          number, bytes, List.of(), cells == null ? Row.Fault.OPEN_QUOTE : Row.Fault.TOO_WIDE);
    }
    return new Row(number, bytes, cells, Row.Fault.NONE);
  }

  private Row joined(Row open) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(open.bytes());
    int quotes = quotesIn(open.bytes());
    for (int i = 0; quotes % 2 == 1 && i < MOST_LINES && (i < ahead.size() || readAhead()); i++) {
      byte[] more = ahead.get(i).bytes();
      if (bytes.size() + more.length > MOST_JOINED_BYTES) {
        break;
      }
      bytes.write('\n');
      bytes.writeBytes(more);
      quotes += quotesIn(more);
      Row row = quotes % 2 == 0 ? split(open.line(), bytes.toByteArray()) : open;
      if (row.fault() == Row.Fault.NONE) {
        ahead.subList(0, i + 1).clear();
        return row;
      }
    }
    return open;
  }

  private static int quotesIn(byte[] bytes) {
    int quotes = 0;
    for (byte b : bytes) {
      quotes += b == '"' ? 1 : 0;
    }
    return quotes;
  }

  private boolean readAhead() throws IOException {
    return lines.advance()
        && ahead.add(
            lines.isTooLong()
                ? new Row(lines.number(), lines.copy(), List.of(), Row.Fault.TOO_LONG)
                : split(lines.number(), lines.copy()));
  }

  boolean isCutShort() {
    return lines.isCutShort();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
