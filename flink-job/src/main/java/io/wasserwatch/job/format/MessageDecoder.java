package io.wasserwatch.job.format;

import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.format.text.Utf8;
import io.wasserwatch.job.option.Settings;

/** Decodes Kafka records. One instance serves one thread. */
public final class MessageDecoder {
  private final RecordDecoder decoder;

  public MessageDecoder(Settings settings) {
    decoder = new RecordDecoder(settings, System::currentTimeMillis);
  }

  /** Hands over the record's observations or a dead letter; nothing for a tombstone or a blank. */
  public void decode(Message message, Receiver receiver) {
    byte[] value = message.value();
    if (value != null) {
      decoder.decode(value, 0, value.length, new OnTopic(message), receiver);
    }
  }

  private record OnTopic(Message message) implements Origin {
    @Override
    public long time() {
      return message.timestamp() < 0 ? Times.NONE : message.timestamp();
    }

    @Override
    public String stream() {
      byte[] key = message.key();
      String text = key == null ? null : Utf8.decode(key, 0, key.length);
      return text == null ? "" : text;
    }

    @Override
    public String source() {
      return message.source();
    }
  }
}
