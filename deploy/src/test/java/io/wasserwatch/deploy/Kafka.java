package io.wasserwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.cli.local.LocalBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A real broker, with the clients that the tests need. */
final class Kafka implements AutoCloseable {
  static final String ALERTS = "wasserwatch.alerts";

  private final LocalBroker broker;
  private final List<KafkaConsumer<String, String>> consumers = new ArrayList<>();

  Kafka(Path folder, String... topics) throws Exception {
    this(folder, port -> Map.of(), topics);
  }

  /** With more properties for the broker, which may depend on its port. */
  Kafka(Path folder, IntFunction<Map<String, String>> properties, String... topics)
      throws Exception {
    int port = LocalBroker.free(0);
    broker = new LocalBroker(port, folder.resolve("kafka"), properties.apply(port));
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", address()))) {
      admin
          .createTopics(Stream.of(topics).map(name -> new NewTopic(name, 3, (short) 1)).toList())
          .all()
          .get();
    }
  }

  String address() {
    return broker.address();
  }

  /** Sends records keyed by their stream. */
  void send(String topic, String compression, List<JsonNode> records) throws Exception {
    try (KafkaProducer<String, String> producer = producer("compression.type", compression)) {
      write(producer, topic, records);
    }
  }

  /** Writes an alert and rolls it back, as a job does that fails before its checkpoint. */
  void sendAndAbort(JsonNode alert) throws Exception {
    try (KafkaProducer<String, String> producer = producer("transactional.id", "aborted")) {
      producer.initTransactions();
      producer.beginTransaction();
      write(producer, ALERTS, List.of(alert));
      producer.abortTransaction();
    }
  }

  private KafkaProducer<String, String> producer(String key, String value) {
    // One request at a time: a partition that is just being created may refuse the first.
    return new KafkaProducer<>(
        Map.of(
            "bootstrap.servers", address(), "max.in.flight.requests.per.connection", 1, key, value),
        new StringSerializer(),
        new StringSerializer());
  }

  private static void write(
      KafkaProducer<String, String> producer, String topic, List<JsonNode> records)
      throws Exception {
    List<Future<RecordMetadata>> answers = new ArrayList<>();
    for (JsonNode record : records) {
      answers.add(
          producer.send(
              new ProducerRecord<>(topic, record.path("stream").asText(), record.toString())));
    }
    for (Future<RecordMetadata> answer : answers) {
      answer.get();
    }
  }

  /** Each call of the result gives all that the topic holds by then. */
  Callable<List<JsonNode>> follow(String topic, String isolation) {
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                address(),
                "isolation.level",
                isolation,
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                50),
            new StringDeserializer(),
            new StringDeserializer());
    consumers.add(consumer);
    consumer.assign(IntStream.range(0, 3).mapToObj(i -> new TopicPartition(topic, i)).toList());
    ObjectMapper json = new ObjectMapper();
    List<JsonNode> read = new ArrayList<>();
    return () -> {
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(50))) {
          read.add(json.readTree(record.value()));
        }
      }
      return List.copyOf(read);
    };
  }

  @Override
  public void close() {
    consumers.forEach(KafkaConsumer::close);
    broker.close();
  }
}
