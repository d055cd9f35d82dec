package io.wasserwatch.cli.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.cli.topic.BrokerWatch;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.kafka.KafkaCalls;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Asks and tells a job that runs with {@code --control}, through its topics. Any thread may use it.
 */
public record JobClient(Session session) {
  /** A job that has not read a command by then never carries it out. */
  private static final Duration EXPIRY = Duration.ofSeconds(30);

  /** The alerts of an incident that fit into one record. */
  private static final int ALERTS_IN_A_COMMAND = 500;

  private static final int SHORTEST_ID = 8;

  /** For a command: says if it waits for the broker, and gives up on one that stays away. */
  public static JobClient connect(Session session) {
    BrokerWatch.ask(session, Topics::names);
    return new JobClient(session);
  }

  /** The options that say which job is meant. */
  public static List<Section> sections() {
    return List.of(
        KafkaOptions.BROKER_SECTION,
        KafkaOptions.SECTION.only(KafkaOptions.NAME, KafkaOptions.ALERTS_TOPIC));
  }

  public TopicReader read(ControlTopic topic) {
    return TopicReader.open(
        session.settings(),
        topic.nameFor(session.settings()),
        "start the job with --control, or give its --name",
        null);
  }

  /**
   * The job's alerts from the beginning. A job under {@code --control} tells which topic has them.
   */
  public AlertFeed alerts() {
    Settings settings = session.settings().with(KafkaOptions.FROM);
    Optional<ControlJson.JobStatus> job =
        settings.has(KafkaOptions.ALERTS_TOPIC) ? Optional.empty() : status();
    String topic =
        job.map(ControlJson.JobStatus::alertsTopic).orElse(settings.get(KafkaOptions.ALERTS_TOPIC));
    return new AlertFeed(session.with(settings.with(KafkaOptions.ALERTS_TOPIC, topic)));
  }

  /** What the job last said of itself; empty if it never has. */
  public Optional<ControlJson.JobStatus> status() {
    try (Topics topics = new Topics(session.settings())) {
      if (!topics.names().contains(session.settings().get(KafkaOptions.NAME) + ".answers")) {
        return Optional.empty();
      }
    }
    AtomicReference<ControlJson.JobStatus> latest = new AtomicReference<>();
    try (TopicReader answers = read(ControlTopic.ANSWERS)) {
      answers.tail(1_000).readToEnd(record -> readAnswers(record, latest::set, any -> {}));
    }
    return Optional.ofNullable(latest.get());
  }

  /** The same, for a question that only a job can answer. */
  ControlJson.JobStatus requireStatus() {
    return status()
        .orElseThrow(
            () ->
                new RunException(
                    "no job has answered yet; start it with --control, or give its --name"));
  }

  /**
   * Hands a record of the answers topic to whichever reader it is for. A foreign one is skipped.
   */
  public static void readAnswers(
      ConsumerRecord<byte[], byte[]> record,
      Consumer<ControlJson.JobStatus> statuses,
      Consumer<ControlJson.Answer> answers) {
    try {
      String json = new String(requireNonNullElse(record.value(), new byte[0]), UTF_8);
      if (TopicReader.keyOf(record).equals(ControlJson.JobStatus.KEY)) {
        statuses.accept(ControlJson.read(json, ControlJson.JobStatus.class));
      } else {
        answers.accept(ControlJson.read(json, ControlJson.Answer.class));
      }
    } catch (UsageException foreign) {
      // Only the job writes here, so there is nobody to tell.
    }
  }

  /**
   * Sends commands, and returns their answers once the job has applied them. Throws {@link
   * RunException} if it does not answer.
   */
  public List<ControlJson.Answer> send(String by, List<? extends Command> commands) {
    Map<String, ControlJson.@Nullable Answer> answered = new LinkedHashMap<>();
    try (TopicReader answers = read(ControlTopic.ANSWERS).tail(0);
        KafkaProducer<String, String> producer =
            new KafkaProducer<>(
                KafkaOptions.client(session.settings(), Map.of()),
                new StringSerializer(),
                new StringSerializer())) {
      String topic = ControlTopic.COMMANDS.nameFor(session.settings());
      long interval = status().map(ControlJson.JobStatus::checkpointMillis).orElse(10_000L);
      long expires = System.currentTimeMillis() + EXPIRY.toMillis();
      for (Command command : commands) {
        String id = UUID.randomUUID().toString();
        answered.put(id, null);
        String request = ControlJson.write(new ControlJson.Request(by, expires, command));
        KafkaCalls.await(producer.send(new ProducerRecord<>(topic, 0, id, request)));
      }
      while (answered.containsValue(null)) {
        if (System.currentTimeMillis() > expires + 2 * interval) {
          throw new RunException(
              "no job named "
                  + session.settings().get(KafkaOptions.NAME)
                  + " answers, and one that starts later skips the command; check that it runs with --control and completes checkpoints");
        }
        for (ConsumerRecord<byte[], byte[]> record : answers.poll(Duration.ofMillis(200))) {
          readAnswers(record, any -> {}, answer -> answered.replace(answer.id(), answer));
        }
      }
    } catch (KafkaException unsent) {
      throw new RunException("cannot send the command: " + Failures.explain(unsent), unsent);
    }
    return answered.values().stream().map(Objects::requireNonNull).toList();
  }

  /**
   * The commands that give a person's word on the alert or the incident whose id begins like this.
   */
  public List<Command.Feedback> feedback(String id, String fault) {
    if (id.length() < SHORTEST_ID) {
      throw new UsageException(
          "give at least " + SHORTEST_ID + " characters of the id that 'wasserwatch status' shows");
    }
    Set<String> fitting = new HashSet<>();
    List<Map<String, Command.Shown>> parts = new ArrayList<>();
    try (AlertFeed feed = alerts()) {
      feed.readToEnd(
          alert -> {
            String own = alert.path("id").asText();
            String named = own.startsWith(id) ? own : alert.path("incident").asText();
            if (alert.path("status").asText().equals("firing") && named.startsWith(id)) {
              fitting.add(named);
              if (parts.isEmpty() || parts.get(parts.size() - 1).size() == ALERTS_IN_A_COMMAND) {
                parts.add(new LinkedHashMap<>());
              }
              if (fault.isEmpty() ? !alert.has("limit") : alert.has("current")) {
                parts.get(parts.size() - 1).put(own, shownBy(alert));
              }
            }
          });
    }
    parts.removeIf(Map::isEmpty);
    if (fitting.size() != 1 || parts.isEmpty()) {
      throw new RunException(
          fitting.size() == 1
              ? (fault.isEmpty()
                  ? "a limit alert is never normal; change the limit with 'wasserwatch configure', or silence the stream"
                  : "only a drift alert shows a window that can be a known fault")
              : (fitting.isEmpty() ? "no" : "more than one")
                  + " alert or incident has an id that begins with "
                  + Quote.of(id)
                  + "; 'wasserwatch status' lists them");
    }
    return parts.stream().map(part -> new Command.Feedback(part, fault)).toList();
  }

  private static Command.Shown shownBy(JsonNode alert) {
    JsonNode current = alert.path("current");
    Stream<JsonNode> values =
        current.has("y")
            ? current.get("y").valueStream()
            : Stream.of("min", "p01", "p05", "p25", "median", "p75", "p95", "p99", "max")
                .filter(current::has)
                .map(current::get);
    return new Command.Shown(
        alert.path("stream").asText(),
        alert.path("match").asText(""),
        current.has("y"),
        values.map(JsonNode::asDouble).toList());
  }

  /** The latest status of each stream that fits a pattern, by name. */
  public Map<String, StreamStatus> streams(Glob pattern) {
    Map<String, StreamStatus> latest = new TreeMap<>();
    try (TopicReader streams = read(ControlTopic.STREAMS)) {
      streams.readToEnd(
          record -> {
            String name = TopicReader.keyOf(record);
            if (pattern.matches(name)) {
              latest.compute(
                  name, (key, earlier) -> PublishedWindows.statusIn(record).orElse(null));
            }
          });
    }
    return latest;
  }

  public PublishedWindows windows() {
    return new PublishedWindows(this);
  }
}
