package io.wasserwatch.format.table;

import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.text.TextFile;
import java.io.IOException;
import java.io.Serializable;

/**
 * All that was decided about a table.
 *
 * @param ragged whether rows leave out their last cells when those are empty
 */
public record TableSchema(
    TextFile file,
    TableRegion region,
    TimeColumns timing,
    ColumnRoles roles,
    TableShape shape,
    boolean ragged,
    boolean inferredDateOrder)
    implements Serializable {

  public DataRows rows() throws IOException {
    return new DataRows(file, region, timing.anchor());
  }
}
