package io.wasserwatch.job.format;

import java.util.List;

/** Takes what a reader finds. */
public interface Receiver {
  /**
   * Takes one record's observations. A row of a wide table has several, and a record of text or of
   * excluded streams has none.
   */
  void record(List<Observation> observations);

  void deadLetter(DeadLetter letter);
}
