package io.wasserwatch.job.edge;

import io.wasserwatch.format.DeadLetter;

/** What a source emits. */
public sealed interface SourceRecord permits Bundle, SourceRecord.Rejected {
  /** A record that could not be read. */
  record Rejected(DeadLetter letter) implements SourceRecord {}
}
