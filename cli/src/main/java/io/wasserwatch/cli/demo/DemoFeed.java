package io.wasserwatch.cli.demo;

import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.topic.Sender;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The demo's fleet on a broker of the user's, for a job that runs elsewhere. */
final class DemoFeed {
  static final String TOPIC = "wasserwatch.demo";

  private DemoFeed() {}

  /** Sends the last hour, and then each second as it comes, until it is stopped. */
  static void run(Session session, StopRequest stop) throws InterruptedException {
    try (Sender sender = new Sender(session.settings(), TOPIC)) {
      // A job that has read an earlier feed would refuse that hour as late.
      boolean resumes = wasFed(session.settings());
      Instant begun = Instant.now();
      Instant next = begun.truncatedTo(ChronoUnit.MINUTES).minusSeconds(Waterworks.SECONDS);
      Waterworks fleet = new Waterworks(next.toEpochMilli());
      session
          .terminal()
          .say(
              "Feeding a waterworks to the topic %s: %s. Ctrl-C stops."
                  .formatted(TOPIC, resumes ? "in real time" : "the last hour, then in real time"));
      while (!stop.within(Duration.ZERO)) {
        List<Observation> second = fleet.next();
        if (!resumes || next.isAfter(begun)) {
          second.forEach(sender::send);
        }
        if (next.getEpochSecond() % Waterworks.BURST == 0) {
          sender.flush();
        }
        next = next.plusSeconds(1);
        if (next.isAfter(Instant.now())) {
          stop.within(Duration.between(Instant.now(), next).plusMillis(1));
        }
      }
      sender.flush();
    }
  }

  private static boolean wasFed(Settings settings) {
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            KafkaOptions.client(settings, Map.of()),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(TOPIC).stream()
              .map(info -> new TopicPartition(TOPIC, info.partition()))
              .toList();
      return consumer.endOffsets(partitions).values().stream().anyMatch(end -> end > 0);
    }
  }
}
