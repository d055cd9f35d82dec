package io.wasserwatch.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.episode.Labelled;
import io.wasserwatch.format.text.RecordBytes;

/**
 * A record that could not be used.
 *
 * @param reason says why, to a person
 * @param source a file and line, or a topic, partition and offset
 * @param original the record's bytes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DeadLetter(Cause cause, String reason, String source, byte[] original) {

  /** One line of JSON, without its end. The original is text if it is UTF-8, and else Base64. */
  public byte[] toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("reason", reason).put("source", source).put("cause", cause.label());
    String text = RecordBytes.text(original, 0, original.length);
    json = text == null ? json.put("original_base64", original) : json.put("original", text);
    return json.toString().getBytes(UTF_8);
  }

  /** The kinds of reason, which metrics count. */
  public enum Cause implements Labelled {
    SYNTAX,
    STREAM,
    TIME,
    VALUE,
    LIMIT,
    LATE
  }
}
