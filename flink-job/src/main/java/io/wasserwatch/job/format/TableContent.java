package io.wasserwatch.job.format;

import io.wasserwatch.job.format.DeadLetter.Cause;
import io.wasserwatch.job.format.table.Layout;
import io.wasserwatch.job.format.table.Row;
import io.wasserwatch.job.format.table.Rows;
import io.wasserwatch.job.format.table.Shape;
import io.wasserwatch.job.format.table.Splitter;
import java.io.IOException;

/**
 * A table, read as its layout says. A bad cell makes its row a dead letter, but spoils no other.
 */
record TableContent(Layout layout) implements Content {
  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    Gatherer gatherer = origin.gatherer();
    Snapshot snapshot = layout.shape() == Shape.SNAPSHOTS ? new Snapshot(receiver) : null;
    try (Rows rows = layout.rows()) {
      TableColumns columns = null;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (columns == null || !columns.names().equals(rows.names())) {
          columns = new TableColumns(layout, rows.names(), origin, gatherer);
        }
        origin.atLine(row.line());
        try {
          requireCells(row, columns);
          columns.read(row);
        } catch (Rejection unusable) {
          gatherer.reject(unusable);
        }
        Rejection fault = gatherer.finish(snapshot == null ? receiver : snapshot);
        if (fault != null) {
          receiver.deadLetter(fault.letter(origin.source(), row.bytes()));
        }
      }
      if (snapshot != null) {
        snapshot.handOver();
      }
      if (rows.isCutShort()) {
        receiver.deadLetter(origin.cutShort());
      }
    }
  }

  private void requireCells(Row row, TableColumns columns) {
    switch (row.fault()) {
      case OPEN_QUOTE ->
          throw new Rejection(Cause.SYNTAX, "a quote is not closed where its cell ends");
      case TOO_LONG -> throw Limits.tooLong();
      case TOO_WIDE -> throw Limits.passed(Splitter.MAX_COLUMNS, "columns");
      case NONE -> {}
    }
    int width = columns.names().size();
    // Cells may have slipped into the wrong columns, so none can be trusted.
    if (row.filledWidth() > width
        || (row.cells().size() < columns.neededWidth() && !layout.ragged())) {
      throw new Rejection(
          Cause.SYNTAX,
          "the row has " + row.cells().size() + " cells, and the table " + width + " columns");
    }
  }
}
