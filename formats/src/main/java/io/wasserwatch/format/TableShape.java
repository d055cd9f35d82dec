package io.wasserwatch.format;

/** What the numbers of a table make. */
public enum TableShape {
  AUTO,
  /** Each cell is a reading. */
  READINGS,
  /** Each row is a curve. */
  CURVES,
  /** Each row is a batch of samples. */
  BATCHES,
  /** Each column of a file is a batch of samples, and the files follow each other. */
  SNAPSHOTS
}
