package io.wasserwatch.format.recognition;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.avro.AvroMessages;
import io.wasserwatch.format.connect.ConnectEnvelope;
import io.wasserwatch.format.decode.FieldHistory;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.Times;
import java.io.IOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** Decodes Kafka records. One instance serves one thread. */
public final class MessageDecoder {
  private final RecordRecognizer decoder;
  private final Map<String, FieldHistory> histories = new HashMap<>();

  /** Throws {@link UsageException} or {@link RunException} if the options cannot work on Kafka. */
  public MessageDecoder(InputSettings settings) {
    Format format = settings.format();
    if (format == Format.CSV || format == Format.TS) {
      throw new UsageException(
          "--format " + format.label() + " is for files; put a file on a topic with 'send'");
    }
    decoder =
        new RecordRecognizer(
            settings, format, System::currentTimeMillis, new AvroMessages(settings));
  }

  /**
   * Hands over the record's observations, a dead letter, or both if only a part of it is usable;
   * nothing for a tombstone or a blank. Bad input never throws.
   *
   * @throws RunException if a schema registry stays out of reach
   */
  public void decode(KafkaMessage message, Receiver receiver) {
    byte[] value = message.value();
    if (value != null) {
      decoder.any(
          value,
          new OnTopic(
              message, histories.computeIfAbsent(message.topic(), topic -> new FieldHistory())),
          receiver);
    }
  }

  private record OnTopic(KafkaMessage message, FieldHistory history) implements Origin {
    @Override
    public String topic() {
      return message.topic();
    }

    @Override
    public long time() {
      return message.timestamp() < 0 ? Times.NONE : message.timestamp();
    }

    @Override
    public String stream() {
      byte[] key = message.key();
      return key == null ? "" : textOf(key);
    }

    @Override
    public String scope() {
      String key = stream();
      return key.isEmpty() ? message.topic() : key;
    }

    @Override
    public String source() {
      return message.source();
    }
  }

  /** A key that a JSON or an Avro converter wrote is unwrapped; other binary keys become hex. */
  private static String textOf(byte[] key) {
    int body = AvroMessages.PREFIX + 1;
    boolean avroString =
        AvroMessages.hasPrefix(key)
            && key.length > body
            && key[body - 1] == 2 * (key.length - body);
    String text = RecordBytes.text(key, avroString ? body : 0, key.length);
    if (text == null || text.chars().anyMatch(Character::isISOControl)) {
      return HexFormat.of().formatHex(key);
    } else if (!text.startsWith("{") && !text.startsWith("\"")) {
      return text;
    }
    try {
      JsonNode json = Json.tree(key, 0, key.length);
      JsonNode inner = ConnectEnvelope.resembles(json) ? json.path("payload") : json;
      inner = inner.size() == 1 ? inner.iterator().next() : inner;
      return inner.isNull() ? "" : inner.isValueNode() ? inner.asText() : inner.toString();
    } catch (IOException | Rejection notJson) {
      return text;
    }
  }
}
