package io.wasserwatch.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.job.edge.OutputRecord;
import io.wasserwatch.job.kafka.KafkaCalls;
import io.wasserwatch.job.kafka.OpenAlertsTopic;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.kafka.Transactions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes output to Kafka, and finds out whether a restored batch was written before. */
final class OutputWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutputWriter.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, String> PRODUCER =
      Map.of(
          // The most that a broker allows by default, so that a batch of any size has time.
          "transaction.timeout.ms", "900000",
          // Outlast a broker's restart.
          "delivery.timeout.ms", "600000",
          "batch.size", "131072");

  private final Settings settings;
  private final String job;
  private final String alertsTopic;
  private final String lettersTopic;
  private final @Nullable String scoresTopic;
  private final Admin admin;
  private final String run = UUID.randomUUID().toString();
  private @Nullable OpenAlertsTopic openAlerts;

  /** For all that is written outside a transaction. */
  private @Nullable KafkaProducer<byte[], byte[]> plain;

  private volatile @Nullable Exception failure;

  OutputWriter(Settings settings) {
    this.settings = settings;
    job = settings.get(KafkaOptions.NAME);
    alertsTopic = settings.get(KafkaOptions.ALERTS_TOPIC);
    lettersTopic = settings.get(KafkaOptions.DEAD_LETTER_TOPIC);
    scoresTopic = settings.find(KafkaOptions.SCORES_TOPIC).orElse(null);
    admin = Admin.create(KafkaOptions.client(settings, Map.of()));
  }

  /** Keeps the topic of open alerts from now on, and returns its id, if the job may use it. */
  Optional<String> useOpenAlertsTopic() {
    openAlerts = OpenAlertsTopic.find(admin, KafkaOptions.openAlertsTopic(settings)).orElse(null);
    return Optional.ofNullable(openAlerts).map(OpenAlertsTopic::id);
  }

  OutputBatch batchOf(OutputSpool records, long checkpoint) {
    // A live job of the same name must not take a trial's transaction for one left open.
    String kind = KafkaOptions.isLive(settings) ? "-output-" : "-until-end-";
    return new OutputBatch(
        run, checkpoint, job + kind + run + "-" + checkpoint, openAlerts, records);
  }

  /** Makes the batch's transactional id known to the broker. */
  void register(OutputBatch batch) {
    KafkaCalls.await(admin.fenceProducers(List.of(batch.transactionalId())).all());
  }

  void commit(OutputBatch batch) throws IOException {
    KafkaProducer<byte[], byte[]> producer = producer(batch.transactionalId());
    try {
      try {
        producer.initTransactions();
      } catch (KafkaException refused) {
        throw Transactions.unavailable(refused);
      }
      producer.beginTransaction();
      batch.records().forEach(record -> send(producer, record));
      if (batch.markedOn() != null) {
        send(producer, batch.markedOn().commitMarker(batch.run(), batch.checkpoint()));
      }
      producer.flush();
      producer.commitTransaction();
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  /**
   * Commits a restored batch, unless that was done. The broker knows for a week, and the commit
   * marker for good.
   *
   * @param wasStopped whether the state is from a clean stop, which commits all. It decides if
   *     neither is there, as on another cluster
   */
  void recover(OutputBatch batch, boolean wasStopped) throws IOException {
    Optional<TransactionDescription> known = Transactions.describe(admin, batch.transactionalId());
    if (known.filter(Transactions::isCommitted).isPresent()) {
      return;
    }
    OpenAlertsTopic markedOn = batch.markedOn();
    if (markedOn != null
        && OpenAlertsTopic.find(admin, markedOn.name()).equals(Optional.of(markedOn))) {
      // This ends an open transaction, so the answer below cannot change any more.
      register(batch);
      if (markedOn.lastCommitted(batch.run(), settings, admin) >= batch.checkpoint()) {
        return;
      }
    } else if (known.isEmpty() && wasStopped) {
      return;
    } else {
      markedOn = null;
    }
    LOG.info("Writing the output of checkpoint {}, which was not committed.", batch.checkpoint());
    commit(
        new OutputBatch(
            batch.run(), batch.checkpoint(), batch.transactionalId(), markedOn, batch.records()));
  }

  /** Aborts what jobs of this name left open: those without state, and those of state format 2. */
  void abortLeftovers() {
    Transactions.abortOpen(
        admin,
        Pattern.compile(
            Pattern.quote(job) + "-(output-[-0-9a-f]{36}|(alerts|dead-letters|scores)-\\d+)-\\d+"));
  }

  /** Takes this name's alerts off the list. A job without state would never resolve them. */
  void unlistOpenAlerts() throws IOException {
    OpenAlertsTopic topic = requireNonNull(openAlerts);
    OpenAlertsTopic.entries(settings)
        .forEach(
            (id, entry) -> {
              if (OpenAlertsTopic.isOfJob(entry, job)) {
                send(plain(), topic.entry(job, id, null));
              }
            });
    flush();
  }

  /** Lists the alerts that fired before the job had the topic for them. */
  void listOpenAlerts() throws IOException {
    flush();
    Map<String, byte[]> firing = new LinkedHashMap<>();
    Set<String> resolved = new HashSet<>();
    try (TopicReader alerts = new TopicReader(settings, alertsTopic, null)) {
      alerts.readToEnd(
          record -> {
            JsonNode alert = parse(record.value());
            String id = alert.path("id").asText();
            if (!alert.path("status").asText().equals("firing")) {
              resolved.add(id);
              firing.remove(id);
            } else if (!resolved.contains(id)) {
              firing.put(id, record.value());
            }
          });
    } catch (TopicAuthorizationException refused) {
      LOG.warn("The alerts that are open by now are not copied: {} cannot be read.", alertsTopic);
    }
    firing.forEach((id, json) -> send(plain(), requireNonNull(openAlerts).entry(job, id, json)));
    flush();
  }

  private static JsonNode parse(byte @Nullable [] json) {
    try {
      return json == null ? JSON.missingNode() : JSON.readTree(json);
    } catch (IOException foreign) {
      return JSON.missingNode();
    }
  }

  /** Writes a record at once, outside any transaction. */
  void send(OutputRecord record) {
    send(plain(), record);
  }

  /** Waits until all that was written outside a transaction has arrived. */
  void flush() throws IOException {
    if (plain != null) {
      plain.flush();
    }
    if (failure != null) {
      throw new IOException("cannot write to Kafka", failure);
    }
  }

  private void send(KafkaProducer<byte[], byte[]> producer, OutputRecord record) {
    byte[] key = record.key().getBytes(UTF_8);
    switch (record.kind()) {
      case FIRING, RESOLVED -> {
        send(producer, new ProducerRecord<>(alertsTopic, key, record.json()));
        if (openAlerts != null) {
          boolean isOpen = record.kind() == OutputRecord.Kind.FIRING;
          send(producer, openAlerts.entry(job, record.alertId(), isOpen ? record.json() : null));
        }
      }
      case DEAD_LETTER -> send(producer, new ProducerRecord<>(lettersTopic, record.json()));
      case SCORE -> {
        // A restored batch may hold scores that are no longer wanted.
        if (scoresTopic != null) {
          send(producer, new ProducerRecord<>(scoresTopic, key, record.json()));
        }
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the outcome.
  private void send(KafkaProducer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
    if (failure != null) {
      throw new KafkaException("cannot write to Kafka", failure);
    }
    producer.send(
        record,
        (sent, failed) -> {
          if (failed != null) {
            failure = failed;
          }
        });
  }

  private KafkaProducer<byte[], byte[]> plain() {
    if (plain == null) {
      plain = producer(null);
    }
    return plain;
  }

  private KafkaProducer<byte[], byte[]> producer(@Nullable String transactionalId) {
    Properties client = KafkaOptions.client(settings, PRODUCER);
    client.compute("transactional.id", (key, given) -> transactionalId);
    return new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    if (plain != null) {
      plain.close(Duration.ZERO);
    }
  }
}
