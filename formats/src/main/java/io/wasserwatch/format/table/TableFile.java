package io.wasserwatch.format.table;

import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.TextFile;
import java.io.EOFException;
import java.io.IOException;

/**
 * A table, with all that was decided about it. A bad cell makes its row a dead letter, and the
 * other cells are still read.
 *
 * @param ragged whether rows leave out their last cells when those are empty
 */
public record TableFile(
    TextFile file,
    TableRegion region,
    TimeColumns timing,
    ColumnRoles roles,
    TableShape shape,
    boolean ragged,
    boolean inferredDateOrder)
    implements FileDecoder {
  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    ObservationCollector collector = origin.collector();
    SnapshotBatcher snapshot = shape == TableShape.SNAPSHOTS ? new SnapshotBatcher(receiver) : null;
    try (DataRows rows = new DataRows(file, region, timing.anchor())) {
      RowDecoder columns = null;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (columns == null || !columns.names().equals(rows.names())) {
          columns = new RowDecoder(this, rows.names(), origin, collector);
        }
        origin.atLine(row.line());
        try {
          columns.read(row);
        } catch (Rejection unusable) {
          collector.reject(unusable);
        }
        collector.finish(snapshot == null ? receiver : snapshot, origin, row::bytes);
      }
      if (snapshot != null) {
        snapshot.flush();
      }
      if (rows.isCutShort()) {
        throw new EOFException();
      }
    }
  }
}
