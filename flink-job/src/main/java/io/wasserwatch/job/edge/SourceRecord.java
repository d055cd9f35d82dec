package io.wasserwatch.job.edge;

import io.wasserwatch.format.DeadLetter;

/** What a source emits. */
public sealed interface SourceRecord
    permits Bundle, Arrivals, SourceRecord.Rejected, SourceRecord.Notice {
  /** A record that could not be read. */
  record Rejected(DeadLetter letter) implements SourceRecord {}

  /** A line for the user, such as an option that the data suggests. */
  record Notice(String text) implements SourceRecord {}
}
