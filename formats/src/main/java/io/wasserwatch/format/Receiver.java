package io.wasserwatch.format;

import java.util.List;

/** Takes what a reader finds. */
public interface Receiver {
  /**
   * Takes one record's observations. A row of a wide table has several, and a record of text or of
   * excluded streams has none.
   */
  void record(List<Observation> observations);

  /** Takes a record of one reading. Override it to avoid allocating an observation. */
  default void reading(String stream, String group, long time, double value) {
    record(
        List.of(
            new Observation(
                stream, group, time, Observation.Kind.READING, new double[] {value}, 0)));
  }

  /** Takes the name of a field that is not read because it holds text, or true and false. */
  default void skipped(String field, boolean isTruth) {}

  void deadLetter(DeadLetter letter);
}
