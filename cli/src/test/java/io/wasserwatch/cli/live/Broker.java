package io.wasserwatch.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A real broker for tests, and clients for it. */
final class Broker implements AutoCloseable {
  private static Broker shared;

  private final Path folder;
  private final Map<String, String> properties;
  private final int port;
  private final Admin admin;
  private LocalBroker server;

  Broker(Path folder, int port, Map<String, String> properties) throws Exception {
    this.folder = folder;
    this.port = port;
    this.properties = new HashMap<>(properties);
    // The controller's address is stored, so a restart needs the same one.
    String controller = "127.0.0.1:" + LocalBroker.free(0);
    this.properties.put("controller.quorum.voters", "1@" + controller);
    this.properties.merge(
        "listeners",
        "CLIENT://" + address() + ",CONTROLLER://" + controller,
        (more, usual) -> usual + "," + more);
    server = new LocalBroker(port, folder, this.properties);
    admin = Admin.create(client(Map.of()));
  }

  /** One for all tests, with Kafka's default limits. It ends with the JVM. */
  static synchronized Broker shared() throws Exception {
    if (shared == null) {
      shared =
          new Broker(
              Files.createTempDirectory(Path.of("target"), "broker").toAbsolutePath(),
              LocalBroker.free(0),
              Map.of(
                  "message.max.bytes", "1048588",
                  "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500"));
    }
    return shared;
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  Admin admin() {
    return admin;
  }

  KafkaProducer<String, String> producer(Map<String, String> more) {
    return new KafkaProducer<>(client(more), new StringSerializer(), new StringSerializer());
  }

  /** The committed records that a topic holds now. */
  List<JsonNode> committed(String topic) {
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            client(
                Map.of(
                    "isolation.level",
                    "read_committed",
                    "auto.offset.reset",
                    "earliest",
                    "fetch.max.wait.ms",
                    "10")),
            new StringDeserializer(),
            new StringDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(one -> new TopicPartition(topic, one.partition()))
              .toList());
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      List<JsonNode> records = new ArrayList<>();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        consumer
            .poll(Duration.ofMillis(20))
            .forEach(one -> records.add(Outcome.parse(one.value())));
      }
      return records;
    }
  }

  void stop() {
    server.close();
  }

  void start() throws Exception {
    server = new LocalBroker(port, folder, properties);
  }

  void restartAfter(Duration outage) throws Exception {
    stop();
    Thread.sleep(outage.toMillis());
    start();
  }

  private Properties client(Map<String, String> more) {
    Properties client = new Properties();
    client.put("bootstrap.servers", address());
    // A partition that is just being created may refuse the first request and take the second.
    client.put("max.in.flight.requests.per.connection", "1");
    client.putAll(more);
    return client;
  }

  @Override
  public void close() {
    admin.close();
    server.close();
  }
}
