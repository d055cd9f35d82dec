package io.wasserwatch.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.wasserwatch.detect.episode.Labelled;
import io.wasserwatch.format.text.RecordBytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * A record that could not be used.
 *
 * @param reason says why, to a person
 * @param source a file and line, or a topic, partition and offset
 * @param original the record's bytes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DeadLetter(Cause cause, String reason, String source, byte[] original) {
  private static final JsonFactory JSON = new JsonFactory();

  /** One line of JSON, without its end. The original is text if it is UTF-8, and else Base64. */
  public byte[] toJson() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("reason", reason);
      json.writeStringField("source", source);
      json.writeStringField("cause", cause.label());
      String text = RecordBytes.text(original, 0, original.length);
      if (text == null) {
        json.writeBinaryField("original_base64", original);
      } else {
        json.writeStringField("original", text);
      }
      json.writeEndObject();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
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
