package io.wasserwatch.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes each stream's status on two topics. The next one replaces it, so none is worth a
 * transaction or a failed job. Without {@code --control} nothing comes, and no client is made.
 */
public record StatusSink(Settings settings) implements Sink<StreamStatus> {
  private static final Logger LOG = LoggerFactory.getLogger(StatusSink.class);

  @Override
  public SinkWriter<StreamStatus> createWriter(WriterInitContext context) {
    return new Writer();
  }

  private final class Writer implements SinkWriter<StreamStatus> {
    private final AtomicBoolean isFailing = new AtomicBoolean();
    private @Nullable KafkaProducer<byte[], byte[]> producer;
    private List<String> topics = List.of();

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the outcome.
    public void write(StreamStatus status, Context context) {
      if (producer == null) {
        producer =
            new KafkaProducer<>(
                KafkaOptions.client(settings, Map.of("linger.ms", "100", "batch.size", "131072")),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        topics =
            List.of(ControlTopic.STREAMS.nameFor(settings), ControlTopic.WINDOWS.nameFor(settings));
      }
      byte[] value = status.forgotten() ? null : status.toBytes();
      for (String topic : topics) {
        producer.send(
            new ProducerRecord<>(topic, status.series().stream().getBytes(UTF_8), value),
            this::onOutcome);
      }
    }

    private void onOutcome(RecordMetadata sent, @Nullable Exception failure) {
      if (!isFailing.getAndSet(failure != null) && failure != null) {
        LOG.warn("The console's topics cannot be written.", failure);
      }
    }

    @Override
    public void flush(boolean atEnd) {}

    @Override
    public void close() {
      if (producer != null) {
        producer.close(Duration.ofSeconds(5));
      }
    }
  }
}
