package io.wasserwatch.job.format;

/**
 * A record that could not be used.
 *
 * @param reason says why, to a person
 * @param source a file and line, or a topic, partition and offset
 * @param original the record's bytes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DeadLetter(Cause cause, String reason, String source, byte[] original) {
  /** The kinds of reason, which metrics count. */
  public enum Cause {
    SYNTAX,
    STREAM,
    TIME,
    VALUE,
    LIMIT,
    LATE
  }
}
