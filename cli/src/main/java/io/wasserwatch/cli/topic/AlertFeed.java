package io.wasserwatch.cli.topic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The committed alerts on a topic, as an ordinary consumer receives them. */
public final class AlertFeed implements AutoCloseable {
  private static final Map<String, String> CONSUMER =
      Map.of(
          "isolation.level",
          "read_committed",
          "enable.auto.commit",
          "false",
          "auto.offset.reset",
          "earliest",
          "allow.auto.create.topics",
          "false");

  private final ObjectMapper json = new ObjectMapper();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Terminal terminal;
  private final String topic;

  public AlertFeed(Session session) {
    Settings settings = session.settings();
    terminal = session.terminal();
    topic = settings.get(KafkaOptions.ALERTS_TOPIC);
    try (Topics topics = new Topics(settings)) {
      if (!topics.names().contains(topic)) {
        throw new RunException(
            "there is no topic '%s' on %s; start 'wasserwatch run' first, which makes it, or name another with --alerts-topic"
                .formatted(topic, KafkaOptions.brokers(settings)));
      }
    }
    consumer =
        new KafkaConsumer<>(
            KafkaOptions.client(settings, CONSUMER),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    assignAll();
    if (settings.get(KafkaOptions.FROM) == KafkaOptions.Start.LATEST) {
      consumer.seekToEnd(consumer.assignment());
    }
  }

  private void assignAll() {
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList());
  }

  /** The alerts that come within the given time, oldest first. */
  public List<JsonNode> poll(Duration wait) {
    assignAll();
    List<JsonNode> alerts = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(wait)) {
      try {
        if (record.value() != null) {
          alerts.add(alertIn(record.value()));
        }
      } catch (IOException | DateTimeException foreign) {
        terminal.warn(
            "partition "
                + record.partition()
                + ", offset "
                + record.offset()
                + " of "
                + topic
                + " is not an alert");
      }
    }
    alerts.sort(Comparator.comparing(AlertFeed::timeOf));
    return alerts;
  }

  private JsonNode alertIn(byte[] value) throws IOException {
    JsonNode alert = json.readTree(value);
    if (!alert.hasNonNull("id")) {
      throw new IOException("an alert has an id");
    }
    timeOf(alert); // Throws unless it has a time as well.
    return alert;
  }

  /** The alerts up to the topic's present end, oldest first. */
  public List<JsonNode> rest() {
    List<JsonNode> alerts = new ArrayList<>();
    readToEnd(alerts::add);
    alerts.sort(Comparator.comparing(AlertFeed::timeOf));
    return alerts;
  }

  /** Hands over the alerts up to the topic's present end as they come, without holding them all. */
  void readToEnd(Consumer<JsonNode> reader) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      poll(Duration.ofMillis(100)).forEach(reader);
    }
  }

  public static Instant timeOf(JsonNode alert) {
    return Instant.parse(alert.path("time").asText());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
