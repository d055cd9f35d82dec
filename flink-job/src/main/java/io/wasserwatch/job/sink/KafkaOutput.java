package io.wasserwatch.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes the job's results to their topics. */
public final class KafkaOutput {
  private static final Map<String, String> PRODUCER =
      Map.of(
          // The most that a broker allows by default; the connector's own default is refused.
          "transaction.timeout.ms", "900000",
          // Outlast a broker's restart, and leave failures to the transaction's timeout.
          "delivery.timeout.ms", "600000",
          "register.producer.metrics", "false");

  /** Even when JSON escapes every byte in six, a dead letter fits a broker's default of 1 MB. */
  private static final int LONGEST_ORIGINAL = 128 << 10;

  private KafkaOutput() {}

  public static void write(
      DataStream<Alert> alerts,
      DataStream<DeadLetter> deadLetters,
      DataStream<Score> scores,
      Settings settings) {
    String alertsTopic = settings.get(KafkaOptions.ALERTS_TOPIC);
    String lettersTopic = settings.get(KafkaOptions.DEAD_LETTER_TOPIC);
    write(
        alerts,
        "alerts",
        settings,
        settings.get(KafkaOptions.DELIVERY),
        (alert, context, time) ->
            new ProducerRecord<>(
                alertsTopic,
                alert.stream().getBytes(UTF_8),
                AlertJson.of(alert).toString().getBytes(UTF_8)));
    write(
        deadLetters,
        "dead-letters",
        settings,
        settings.get(KafkaOptions.DELIVERY),
        (letter, context, time) -> new ProducerRecord<>(lettersTopic, shortened(letter).toJson()));
    writeScores(scores, settings);
  }

  /**
   * A Kafka sink has state, so a live job has this one even without {@code --scores-topic}, and
   * restores whether or not it had the topic before. It then sends nothing and opens no
   * transaction.
   */
  private static void writeScores(DataStream<Score> scores, Settings settings) {
    String topic = settings.find(KafkaOptions.SCORES_TOPIC).orElse(null);
    if (topic != null) {
      write(
          scores,
          "scores",
          settings,
          settings.get(KafkaOptions.DELIVERY),
          (score, context, time) ->
              new ProducerRecord<>(
                  topic,
                  score.stream().getBytes(UTF_8),
                  ScoreJson.of(score).toString().getBytes(UTF_8)));
    } else if (!settings.get(KafkaOptions.UNTIL_END)) {
      write(
          scores,
          "scores",
          settings,
          KafkaOptions.Delivery.AT_LEAST_ONCE,
          (score, context, time) -> null);
    }
  }

  private static <T> void write(
      DataStream<T> results,
      String name,
      Settings settings,
      KafkaOptions.Delivery delivery,
      KafkaRecordSerializationSchema<T> records) {
    // A run with --until-end must not fence the live job of the same name.
    String prefix =
        settings.get(KafkaOptions.NAME)
            + (settings.get(KafkaOptions.UNTIL_END) ? "-until-end-" : "-")
            + name;
    Properties client = KafkaOptions.client(settings, PRODUCER);
    KafkaSink<T> sink =
        KafkaSink.<T>builder()
            .setKafkaProducerConfig(client)
            .setRecordSerializer(records)
            .setTransactionalIdPrefix(prefix)
            .setDeliveryGuarantee(
                switch (delivery) {
                  case EXACTLY_ONCE -> DeliveryGuarantee.EXACTLY_ONCE;
                  case AT_LEAST_ONCE -> DeliveryGuarantee.AT_LEAST_ONCE;
                })
            .build();
    if (settings.get(KafkaOptions.UNTIL_END)) {
      // Unchained, it starts once its input is complete, so no transaction is open for long.
      results.sinkTo(new BatchKafkaSink<>(sink)).name(name).uid(name).disableChaining();
    } else {
      results.sinkTo(new AuditedSink<>(sink, client)).name(name).uid(name);
    }
  }

  /** The record is still whole at its source, which the letter names. */
  private static DeadLetter shortened(DeadLetter letter) {
    int length = letter.original().length;
    return length <= LONGEST_ORIGINAL
        ? letter
        : new DeadLetter(
            letter.cause(),
            letter.reason()
                + " (the first "
                + LONGEST_ORIGINAL
                + " of "
                + length
                + " bytes are kept here)",
            letter.source(),
            Arrays.copyOf(letter.original(), LONGEST_ORIGINAL));
  }
}
