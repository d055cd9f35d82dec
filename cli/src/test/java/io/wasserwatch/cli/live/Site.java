package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import picocli.CommandLine;

/** One test's job: its topics, its state folder, and the options that all of its runs share. */
final class Site {
  static final Feed USUAL = Feed.usual();

  private static final AtomicInteger SITES = new AtomicInteger();
  private static List<JsonNode> usualAlerts;

  final Broker broker;
  final String name;
  final Path folder;

  Site(Path folder) throws Exception {
    this(Broker.shared(), "site" + SITES.incrementAndGet(), folder, 3);
  }

  Site(Broker broker, String name, Path folder, int partitions) throws Exception {
    this.broker = broker;
    this.name = name;
    this.folder = folder;
    create(topic(), partitions);
    create(name + ".alerts", 1);
    create(name + ".dead", 1);
  }

  /** The alerts that {@link #USUAL} gives in an undisturbed run. */
  static synchronized List<JsonNode> usualAlerts() {
    if (usualAlerts == null) {
      usualAlerts = USUAL.undisturbed();
      assertThat(usualAlerts)
          .extracting(alert -> alert.get("type").asText() + " " + alert.get("status").asText())
          .contains(
              "drift firing", "drift resolved", "near-duplicate firing", "near-duplicate resolved");
    }
    return usualAlerts;
  }

  void create(String topic, int partitions) throws Exception {
    broker.admin().createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
    awaitPartitions(topic, partitions);
  }

  /** A producer that writes before a partition has its leader may see its batches reordered. */
  void awaitPartitions(String topic, int partitions) throws Exception {
    Map<TopicPartition, OffsetSpec> all = new HashMap<>();
    IntStream.range(0, partitions)
        .forEach(i -> all.put(new TopicPartition(topic, i), OffsetSpec.latest()));
    Patiently.until(
        () ->
            assertThatCode(() -> broker.admin().listOffsets(all).all().get())
                .doesNotThrowAnyException());
  }

  String topic() {
    return name + ".readings";
  }

  /** Has the characters that a URI escapes, and those at which Flink splits a list. */
  Path state() {
    return folder.resolve("state #1, 100% at 06:00");
  }

  /** Sends each stream to the partition that its name leads to, of three. */
  void send(List<Feed.Entry> records) throws Exception {
    send(topic(), records, stream -> Math.floorMod(stream.hashCode(), 3));
  }

  void sendToOnePartition(List<Feed.Entry> records) throws Exception {
    send(topic(), records, stream -> 0);
  }

  void send(String topic, List<Feed.Entry> records, ToIntFunction<String> partition)
      throws Exception {
    // In one request, so that no partition is ahead of the others by the sender's slowness.
    try (KafkaProducer<String, String> producer =
        broker.producer(Map.of("linger.ms", "60000", "batch.size", "900000"))) {
      List<Future<RecordMetadata>> receipts = new ArrayList<>();
      for (Feed.Entry one : records) {
        receipts.add(
            producer.send(
                new ProducerRecord<>(
                    topic, partition.applyAsInt(one.stream()), one.stream(), one.json())));
      }
      producer.flush();
      for (Future<RecordMetadata> receipt : receipts) {
        receipt.get();
      }
    }
  }

  List<JsonNode> alerts() {
    return broker.committed(name + ".alerts");
  }

  List<JsonNode> deadLetters() {
    return broker.committed(name + ".dead");
  }

  /** Asserts that the topic holds these alerts, each once, and no other. */
  void assertAlerts(List<JsonNode> expected) {
    assertThat(Outcome.essence(alerts())).isEqualTo(Outcome.essence(expected));
  }

  /**
   * The flags of a run. With so long an {@code --idle}, only records move time on, however slow the
   * machine. Later flags win.
   */
  List<String> flags(Object... more) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--kafka",
                broker.address(),
                "--kafka-property",
                "request.timeout.ms=30000",
                "--name",
                name,
                "--alerts-topic",
                name + ".alerts",
                "--dead-letter-topic",
                name + ".dead",
                "--state-dir",
                state().toString(),
                "--window",
                "1s",
                "--lateness",
                "0s",
                "--idle",
                "1h",
                "--checkpoint-interval",
                "500ms"));
    Arrays.stream(more).map(String::valueOf).forEach(flags::add);
    if (flags.stream().noneMatch(flag -> flag.startsWith("--topic"))) {
      flags.addAll(List.of("--topic", topic()));
    }
    return flags;
  }

  Settings settings(Object... more) {
    CommandLine.Model.CommandSpec command = CommandLine.Model.CommandSpec.create();
    Flags parsed =
        new Flags(command, LocalOptions.withThoseOfTheJob(), LocalOptions.withThoseOfTheJob());
    new CommandLine(command)
        .setOverwrittenOptionsAllowed(true)
        .parseArgs(flags(more).toArray(String[]::new));
    return parsed.settings();
  }

  /** Runs a command on the job. */
  Outcome ask(Object... words) {
    return Outcome.of(
        Stream.concat(Arrays.stream(words), Stream.of("--kafka", broker.address(), "--name", name))
            .toArray());
  }

  /** The type and the stream of each alert that is firing. */
  List<String> firing() {
    return ask("status", "--alerts-topic", name + ".alerts").json().stream()
        .map(alert -> alert.get("type").asText() + " " + alert.get("stream").asText())
        .toList();
  }

  Run start(Object... more) throws Exception {
    return new Run(this, settings(more));
  }
}
