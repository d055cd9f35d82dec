package io.wasserwatch.cli.topic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.kafka.OpenAlertsTopic;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** The committed alerts on a topic, as an ordinary consumer receives them. */
public final class AlertFeed implements AutoCloseable {
  static final String CURE =
      "start 'wasserwatch run' first, which makes it, or name another with --alerts-topic";

  private final ObjectMapper json = new ObjectMapper();
  private final TopicReader topic;
  private final Terminal terminal;
  private final Settings settings;

  /** By partition, the last offset that got a warning. A topic may be read more than once. */
  private final Map<TopicPartition, Long> warnedUpTo = new HashMap<>();

  public AlertFeed(Session session) {
    this(session, null);
  }

  AlertFeed(Session session, @Nullable String group) {
    settings = session.settings();
    terminal = session.terminal();
    topic = TopicReader.open(settings, settings.get(KafkaOptions.ALERTS_TOPIC), CURE, group);
    if (settings.get(KafkaOptions.FROM) == KafkaOptions.Start.LATEST) {
      topic.tail(0);
    }
  }

  TopicReader topic() {
    return topic;
  }

  /** The alerts that come within the given time, oldest first. */
  public List<JsonNode> poll(Duration wait) {
    return oldestFirst(topic.poll(wait)::forEach);
  }

  /**
   * The same, with what the other partitions hold by then. An incident's records lie in several,
   * and one partition alone may show it as ended.
   */
  public List<JsonNode> pollAllPartitions(Duration wait) {
    List<JsonNode> alerts = poll(wait);
    if (!alerts.isEmpty()) {
      alerts.addAll(rest());
      alerts.sort(Comparator.comparing(AlertFeed::timeOf));
    }
    return alerts;
  }

  /** The record's alert. A record of any other kind gets a warning. */
  Optional<JsonNode> alertIn(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return Optional.empty();
    }
    try {
      JsonNode alert = json.readTree(record.value());
      JsonAlerts.recordOf(alert); // Throws unless it is an alert.
      return Optional.of(alert);
    } catch (IOException | IllegalArgumentException | DateTimeException foreign) {
      TopicPartition partition = new TopicPartition(record.topic(), record.partition());
      if (record.offset() > warnedUpTo.getOrDefault(partition, -1L)) {
        warnedUpTo.put(partition, record.offset());
        terminal.warn(
            "partition %d, offset %d of %s is not an alert"
                .formatted(record.partition(), record.offset(), record.topic()));
      }
      return Optional.empty();
    }
  }

  /** The alerts up to the topic's present end, oldest first. */
  public List<JsonNode> rest() {
    return oldestFirst(topic::readToEnd);
  }

  private List<JsonNode> oldestFirst(Consumer<Consumer<ConsumerRecord<byte[], byte[]>>> records) {
    List<JsonNode> alerts = new ArrayList<>();
    records.accept(record -> alertIn(record).ifPresent(alerts::add));
    alerts.sort(Comparator.comparing(AlertFeed::timeOf));
    return alerts;
  }

  /**
   * Hands over the alerts up to the topic's present end as they come, without holding them all, and
   * then the firing records of open alerts that retention has deleted.
   */
  public void readToEnd(Consumer<JsonNode> reader) {
    // The list is read first, so the end of an alert that is on it cannot be missed.
    Map<String, JsonNode> deleted = listedAsOpen();
    topic.readToEnd(
        record ->
            alertIn(record)
                .ifPresent(reader.andThen(alert -> deleted.remove(alert.path("id").asText()))));
    deleted.values().forEach(reader);
  }

  /** The firing records on the topic of open alerts, by id; none if that cannot be read. */
  Map<String, JsonNode> listedAsOpen() {
    Map<String, JsonNode> open = new LinkedHashMap<>();
    try {
      OpenAlertsTopic.entries(settings)
          .forEach((id, entry) -> alertIn(entry).ifPresent(alert -> open.put(id, alert)));
    } catch (TopicAuthorizationException refused) {
      terminal.warn(
          "no permission to read the topic '"
              + KafkaOptions.openAlertsTopic(settings)
              + "', so an alert that is older than the alerts topic's retention is missed");
    }
    return open;
  }

  public static Instant timeOf(JsonNode alert) {
    return Instant.parse(alert.path("time").asText());
  }

  @Override
  public void close() {
    topic.close();
  }
}
