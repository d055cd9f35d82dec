package io.wasserwatch.format.table;

import io.wasserwatch.format.text.TextFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of data in a table, each under the header that stands above it. */
final class DataRows implements Closeable {
  private final RowReader reader;
  private final TableRegion region;
  private final @Nullable String anchor;
  private final Set<String> preambleStarts;
  private List<String> names;

  /** A later row that holds the anchor, which is the time column's name, is a new header. */
  DataRows(TextFile file, TableRegion region, @Nullable String anchor) throws IOException {
    this.region = region;
    this.anchor = anchor;
    preambleStarts =
        region.preamble().stream()
            .flatMap(cells -> cells.stream().limit(1))
            .collect(Collectors.toSet());
    names = region.names();
    reader = new RowReader(file, region.delimiter());
  }

  /** Null at the end. */
  @Nullable Row next() throws IOException {
    for (Row row = reader.next(); row != null; row = reader.next()) {
      if (row.line() < region.firstLine() || row.isBlank() || isComment(row)) {
        continue;
      }
      if (isHeader(row)) {
        List<String> found = TableRegion.namesOf(row.cells(), 0);
        names = found.equals(names) ? names : found;
      } else if (!(preambleStarts.contains(row.cell(0))
          && region.preamble().contains(row.cells()))) {
        return row;
      }
    }
    return null;
  }

  private boolean isComment(Row row) {
    return row.cell(0).startsWith("```")
        || (row.startsAsComment()
            && (row.isAnnotation()
                || row.cell(0).startsWith("# ")
                || row.cells().size() != names.size()));
  }

  private boolean isHeader(Row row) {
    return anchor != null && row.cells().size() > 1 && row.cells().contains(anchor);
  }

  /** The columns' names for the last row. It is the same list until the header changes. */
  List<String> names() {
    return names;
  }

  /** Whether the rows ended because compressed data broke off. */
  boolean isCutShort() {
    return reader.isCutShort();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
