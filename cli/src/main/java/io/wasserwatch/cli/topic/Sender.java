package io.wasserwatch.cli.topic;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.json.NativeJson;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Puts observations on a topic as native records, keyed by stream. */
public final class Sender implements AutoCloseable {
  private static final Map<String, String> PRODUCER =
      Map.of(
          "max.request.size",
          Integer.toString(96 << 20),
          "buffer.memory",
          Integer.toString(128 << 20),
          "batch.size",
          Integer.toString(128 << 10),
          // A new partition may refuse the first batch and take the second, and the first is then
          // out of order for good.
          "max.in.flight.requests.per.connection",
          "1",
          "max.block.ms",
          "30000",
          "delivery.timeout.ms",
          "40000");

  private final String topic;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable RunException> failure = new AtomicReference<>();

  /** Creates the topic if it is missing. */
  public Sender(Settings settings, String topic) {
    this.topic = topic;
    try (Topics topics = new Topics(settings)) {
      topics.create(List.of(topic));
    }
    producer =
        new KafkaProducer<>(
            KafkaOptions.client(settings, PRODUCER),
            new ByteArraySerializer(),
            new ByteArraySerializer());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the outcome.
  public void send(Observation observation) {
    check();
    String stream = observation.stream();
    producer.send(
        new ProducerRecord<>(topic, stream.getBytes(UTF_8), NativeJson.encode(observation)),
        (written, refusal) -> {
          if (refusal != null) {
            String cause = "a record of " + stream + " was not written: " + refusal.getMessage();
            failure.compareAndSet(null, new RunException(cause, refusal));
          }
        });
  }

  /** Returns once the broker has all that was sent. */
  public void flush() {
    producer.flush();
    check();
  }

  private void check() {
    RunException first = failure.get();
    if (first != null) {
      throw first;
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(1));
  }
}
