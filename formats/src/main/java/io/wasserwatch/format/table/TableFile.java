package io.wasserwatch.format.table;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Rejection;
import java.io.IOException;

/**
 * A table, read as its schema says. A bad cell makes its row a dead letter, and the other cells are
 * still read.
 */
public record TableFile(TableSchema schema) implements FileDecoder {
  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    ObservationCollector collector = origin.collector();
    SnapshotBatcher snapshot =
        schema.shape() == TableShape.SNAPSHOTS ? new SnapshotBatcher(receiver) : null;
    try (DataRows rows = schema.rows()) {
      RowDecoder columns = null;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (columns == null || !columns.names().equals(rows.names())) {
          columns = new RowDecoder(schema, rows.names(), origin, collector);
        }
        origin.atLine(row.line());
        try {
          requireCells(row, columns);
          columns.read(row);
        } catch (Rejection unusable) {
          collector.reject(unusable);
        }
        Rejection fault = collector.finish(snapshot == null ? receiver : snapshot);
        if (fault != null) {
          receiver.deadLetter(fault.letter(origin.source(), row.bytes()));
        }
      }
      if (snapshot != null) {
        snapshot.flush();
      }
      if (rows.isCutShort()) {
        receiver.deadLetter(origin.cutShort());
      }
    }
  }

  private void requireCells(Row row, RowDecoder columns) {
    switch (row.fault()) {
      case OPEN_QUOTE ->
          throw new Rejection(Cause.SYNTAX, "a quote is not closed where its cell ends");
      case TOO_LONG -> throw Limits.tooLong();
      case TOO_WIDE -> throw Limits.passed(Limits.COLUMNS, "columns");
      case NONE -> {}
    }
    int width = columns.names().size();
    // Cells may have slipped into the wrong columns, so none can be trusted.
    if (row.filledWidth() > width
        || (row.cells().size() < columns.neededWidth() && !schema.ragged())) {
      throw new Rejection(
          Cause.SYNTAX,
          "the row has " + row.cells().size() + " cells, and the table " + width + " columns");
    }
  }
}
