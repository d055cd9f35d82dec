package io.wasserwatch.format.decode;

/** What is known of a record from where it was found. */
public interface Origin {
  /** The time of a record that states none, or {@code Times.NONE}. */
  long time();

  /** The stream of a record that names none; empty if there is no such thing. */
  String stream();

  /** What stands before the names of fields in a record that names no source. May be empty. */
  String scope();

  /** Whether a field {@code id} is known to name the source, and not the single record. */
  default boolean idNamesSource() {
    return false;
  }

  /** What earlier records from the same place have shown. */
  FieldHistory history();

  /** The topic; empty in a file. */
  default String topic() {
    return "";
  }

  /** Where the record is, as a dead letter says it. */
  String source();
}
