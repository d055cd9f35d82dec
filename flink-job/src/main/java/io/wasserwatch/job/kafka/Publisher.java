package io.wasserwatch.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.util.ExecutorUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Writes to a topic that detection can do without, and so never blocks or fails. A producer blocks
 * while its topic or its broker is missing, so it has a thread of its own. What that cannot write
 * or queue is dropped.
 */
public final class Publisher implements AutoCloseable {
  /** A second of a fast backlog, in about 15 MB. */
  private static final int QUEUED = 20_000;

  private static final Duration TO_CLOSE = Duration.ofSeconds(2);

  private final String topic;
  private final KafkaProducer<byte[], byte[]> producer;
  private final ThreadPoolExecutor sender;
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicBoolean isFailing = new AtomicBoolean();

  public Publisher(Settings settings, ControlTopic topic) {
    this.topic = topic.nameFor(settings);
    Map<String, String> defaults =
        Map.of("linger.ms", "50", "batch.size", "131072", "max.block.ms", "5000");
    producer =
        new KafkaProducer<>(
            KafkaOptions.client(settings, defaults),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    sender =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(QUEUED),
            (unqueued, full) -> dropped.incrementAndGet());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the outcome.
  public void publish(String key, byte @Nullable [] value) {
    sender.execute(
        () -> {
          try {
            producer.send(
                new ProducerRecord<>(topic, key.getBytes(UTF_8), value),
                (sent, failure) -> note(failure));
          } catch (KafkaException failure) {
            note(failure);
          }
        });
  }

  private void note(@Nullable Exception failure) {
    boolean wasFailing = isFailing.getAndSet(failure != null);
    if (failure != null) {
      dropped.incrementAndGet();
      if (!wasFailing) {
        LoggerFactory.getLogger(Publisher.class)
            .warn("Records for {} are dropped.", topic, failure);
      }
    }
  }

  /** The records that were dropped since the last call. */
  public long takeDropped() {
    return dropped.getAndSet(0);
  }

  @Override
  public void close() {
    ExecutorUtils.gracefulShutdown(TO_CLOSE.toMillis(), TimeUnit.MILLISECONDS, sender);
    producer.close(TO_CLOSE);
  }
}
