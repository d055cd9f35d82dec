package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DecimalMark;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * One row of a table.
 *
 * @param line where it starts, from 1
 * @param cells none if the row has a fault
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Row(long line, byte[] bytes, List<String> cells, Fault fault) {
  /** Why a row could not be cut into cells. */
  public enum Fault {
    NONE,
    OPEN_QUOTE,
    TOO_LONG,
    TOO_WIDE
  }

  /** The cell, or an empty one where the row has none. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** The least and the greatest number in a column. */
  static DoubleSummaryStatistics range(List<Row> rows, int column) {
    return rows.stream()
        .mapToDouble(row -> DecimalMark.either(row.cell(column)))
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  /** The number of cells up to the last that is not empty. */
  public int filledWidth() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  boolean isBlank() {
    return fault == Fault.NONE && filledWidth() == 0;
  }

  /** InfluxDB puts these above each header. */
  boolean isAnnotation() {
    return cell(0).equals("#group") || cell(0).equals("#datatype") || cell(0).equals("#default");
  }

  boolean startsAsComment() {
    return cell(0).length() > 1 && cell(0).charAt(0) == '#';
  }
}
