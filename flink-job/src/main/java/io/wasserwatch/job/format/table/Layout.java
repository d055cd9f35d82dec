package io.wasserwatch.job.format.table;

import io.wasserwatch.job.format.text.TextFile;
import java.io.IOException;
import java.io.Serializable;

/**
 * All that was decided about a table.
 *
 * @param ragged whether rows leave out their last cells when those are empty
 */
public record Layout(
    TextFile file,
    Frame frame,
    Timing timing,
    Roles roles,
    Shape shape,
    boolean ragged,
    boolean votedOnDates)
    implements Serializable {

  public Rows rows() throws IOException {
    return new Rows(file, frame, timing.anchor());
  }
}
