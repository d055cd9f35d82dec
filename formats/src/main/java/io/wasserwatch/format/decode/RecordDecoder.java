package io.wasserwatch.format.decode;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.Receiver;

/**
 * Decodes records that stand alone, such as the lines of a file or the values of Kafka records.
 * Each call gives the receiver the record's observations, a dead letter, or both.
 */
public interface RecordDecoder {
  /** Decodes a record that is text. */
  void text(byte[] bytes, int from, int to, Origin origin, Receiver receiver);

  /** Decodes a record that is text or binary. */
  void any(byte[] bytes, Origin origin, Receiver receiver);

  /** Decodes a record that its container has already parsed. */
  void tree(JsonNode record, Origin origin, Receiver receiver);
}
