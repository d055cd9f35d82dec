package io.wasserwatch.format.table;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.format.text.Numbers;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a table's first rows show, column by column. A column that is empty in all of them shows its
 * first later cells.
 *
 * @param isWhole whether these are all of its rows
 * @param restarts what {@link Restarts} found, in all rows
 * @param shortRows the number of rows with fewer cells than their header
 */
record RowSample(
    Map<String, ColumnProfile> columns,
    int rows,
    boolean isWhole,
    Map<String, Set<String>> restarts,
    int shortRows) {
  private static final int MOST_ROWS = 200_000;
  private static final int PLAIN_ROWS = 20_000;
  private static final int MOST_CELLS = 2_000_000;
  private static final int LATE_CELLS = 1_000;

  static RowSample of(DataRows rows, TableRegion region, Numbers numbers, TimeColumns timing)
      throws IOException {
    Map<String, ColumnProfile> columns = new LinkedHashMap<>();
    int count = 0;
    int shortRows = 0;

    Row row = rows.next();
    if (row == null) {
      return new RowSample(columns, 0, true, Map.of(), 0);
    }
    Restarts restarts = new Restarts(row, region.names(), timing, numbers);
    for (;
        row != null && count < MOST_ROWS && (long) count * columns.size() < MOST_CELLS;
        row = rows.next()) {
      // More rows serve to find the columns that name streams, and a column of fractions names
      // none.
      if (count == PLAIN_ROWS
          && columns.values().stream()
              .allMatch(
                  one ->
                      timing.columns().containsValue(one.name)
                          || !(one.isText() || one.isEmpty() || one.isWhole()))) {
        break;
      }
      List<String> names = rows.names();
      for (int i = 0; i < names.size(); i++) {
        columns.computeIfAbsent(names.get(i), ColumnProfile::new).add(count, row.cell(i), numbers);
      }
      int cells = row.cells().size();
      shortRows += cells < names.size() && (cells > 1 || CellType.showsTime(row.cell(0))) ? 1 : 0;
      restarts.add(row);
      count++;
    }
    boolean isWhole = row == null;
    Map<String, Integer> lateCells = new HashMap<>();
    for (ColumnProfile column : columns.values()) {
      // A delimiter at the end of each line, the header's too, makes a column that never fills.
      if (column.isEmpty() && (region.headerLine() == 0 || !column.name.startsWith("column "))) {
        lateCells.put(column.name, 0);
      }
    }
    for (; row != null && (!lateCells.isEmpty() || restarts.needsRows()); row = rows.next()) {
      restarts.add(row);
      List<String> names = rows.names();
      for (int i = 0; i < names.size(); i++) {
        Integer seen = lateCells.get(names.get(i));
        if (seen != null && !numbers.isMissing(row.cell(i))) {
          requireNonNull(columns.get(names.get(i))).add(count + seen, row.cell(i), numbers);
          lateCells.put(names.get(i), seen + 1);
          lateCells.remove(names.get(i), LATE_CELLS);
        }
      }
    }
    return new RowSample(columns, count, isWhole, restarts.found(), shortRows);
  }

  /** For each row, a hash of its cells in the columns. */
  long[] hashes(List<ColumnProfile> chosen) {
    long[] hashes = new long[rows];
    for (ColumnProfile column : chosen) {
      hashes = column.hashedWith(hashes);
    }
    return hashes;
  }

  /** Whether the column's cells come twice or more, on average. */
  boolean repeats(ColumnProfile column) {
    return 2 * distinct(List.of(column)) <= rows;
  }

  /** The number of rows that differ in the columns. */
  long distinct(List<ColumnProfile> chosen) {
    return ColumnProfile.distinct(hashes(chosen));
  }
}
