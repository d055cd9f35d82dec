package io.wasserwatch.cli.topic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The committed alerts on a topic, as an ordinary consumer receives them. */
public final class AlertFeed implements AutoCloseable {
  private final ObjectMapper json = new ObjectMapper();
  private final TopicReader topic;
  private final Terminal terminal;

  public AlertFeed(Session session) {
    this(session, null);
  }

  AlertFeed(Session session, @Nullable String group) {
    Settings settings = session.settings();
    terminal = session.terminal();
    topic =
        new TopicReader(
            settings,
            settings.get(KafkaOptions.ALERTS_TOPIC),
            "start 'wasserwatch run' first, which makes it, or name another with --alerts-topic",
            group);
    if (settings.get(KafkaOptions.FROM) == KafkaOptions.Start.LATEST) {
      topic.tail(0);
    }
  }

  TopicReader topic() {
    return topic;
  }

  /** The alerts that come within the given time, oldest first. */
  public List<JsonNode> poll(Duration wait) {
    List<JsonNode> alerts = new ArrayList<>();
    topic.poll(wait).forEach(record -> alertIn(record).ifPresent(alerts::add));
    alerts.sort(Comparator.comparing(AlertFeed::timeOf));
    return alerts;
  }

  /** The record's alert. A record of any other kind gets a warning. */
  Optional<JsonNode> alertIn(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return Optional.empty();
    }
    try {
      JsonNode alert = json.readTree(record.value());
      if (!alert.hasNonNull("id")) {
        throw new IOException("an alert has an id");
      }
      timeOf(alert); // Throws unless it has a time as well.
      return Optional.of(alert);
    } catch (IOException | DateTimeException foreign) {
      terminal.warn(
          "partition "
              + record.partition()
              + ", offset "
              + record.offset()
              + " of "
              + record.topic()
              + " is not an alert");
      return Optional.empty();
    }
  }

  /** The alerts up to the topic's present end, oldest first. */
  public List<JsonNode> rest() {
    List<JsonNode> alerts = new ArrayList<>();
    readToEnd(alerts::add);
    alerts.sort(Comparator.comparing(AlertFeed::timeOf));
    return alerts;
  }

  /** Hands over the alerts up to the topic's present end as they come, without holding them all. */
  public void readToEnd(Consumer<JsonNode> reader) {
    topic.readToEnd(record -> alertIn(record).ifPresent(reader));
  }

  public static Instant timeOf(JsonNode alert) {
    return Instant.parse(alert.path("time").asText());
  }

  @Override
  public void close() {
    topic.close();
  }
}
