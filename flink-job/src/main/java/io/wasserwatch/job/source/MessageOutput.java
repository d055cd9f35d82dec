package io.wasserwatch.job.source;

import io.wasserwatch.format.KafkaMessage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;

/** Takes the place of Flink's output for the Kafka reader, and hands each split's messages over. */
final class MessageOutput implements ReaderOutput<KafkaMessage> {
  private final Function<String, Consumer<KafkaMessage>> bySplit;
  private final Consumer<KafkaMessage> own;

  MessageOutput(Function<String, Consumer<KafkaMessage>> bySplit) {
    this(
        bySplit,
        message -> {
          throw new IllegalStateException("a message came from no split");
        });
  }

  private MessageOutput(
      Function<String, Consumer<KafkaMessage>> bySplit, Consumer<KafkaMessage> own) {
    this.bySplit = bySplit;
    this.own = own;
  }

  @Override
  public SourceOutput<KafkaMessage> createOutputForSplit(String splitId) {
    return new MessageOutput(bySplit, bySplit.apply(splitId));
  }

  @Override
  public void collect(KafkaMessage message) {
    own.accept(message);
  }

  @Override
  public void collect(KafkaMessage message, long timestamp) {
    own.accept(message);
  }

  // The Kafka reader has no say in event time.

  @Override
  public void emitWatermark(Watermark watermark) {}

  @Override
  public void markIdle() {}

  @Override
  public void markActive() {}

  @Override
  public void releaseOutputForSplit(String splitId) {}
}
