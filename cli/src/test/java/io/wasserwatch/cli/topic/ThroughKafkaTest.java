package io.wasserwatch.cli.topic;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.run.LiveRun;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.ClientProperties;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Files to a real broker, the job on it, and alerts back through a read_committed consumer. */
@Timeout(300)
class ThroughKafkaTest {
  @TempDir static Path folder;
  private static LocalBroker broker;
  private static List<JsonNode> fromTheFile;

  @BeforeAll
  static void fillATopic() throws Exception {
    broker = new LocalBroker(0, folder.resolve("kafka"), Map.of());
    Path file =
        Files.write(
            folder.resolve("fleet.jsonl"),
            Stream.concat(SmallFleet.lines().stream(), totals().stream()).toList());
    fromTheFile = Outcome.of("run", file, "--window", "1m").json();
    assertThat(fromTheFile)
        .hasSize(10)
        .extracting(alert -> alert.get("stream").asText())
        .contains("bytes", "latency");
    assertThat(Outcome.of("send", file, "--kafka", broker.address(), "--topic", "readings").err())
        .contains("Sent 760 records");
    Map<String, Object> client = Map.of("bootstrap.servers", broker.address());
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
      producer.send(new ProducerRecord<>("readings", "garbage")).get();
    }
  }

  /** A counter and a cumulative histogram, every ten seconds. Both change at minute 30. */
  private static List<String> totals() {
    List<String> lines = new ArrayList<>();
    for (int tick = 1; tick <= 6 * SmallFleet.MINUTES; tick++) {
      String time = "\"time\":" + (SmallFleet.START + 10_000L * tick - 1);
      int changed = Math.max(0, tick - 6 * 30);
      lines.add(
          "{\"stream\":\"bytes\"," + time + ",\"counter\":" + (100 * tick + 400 * changed) + "}");
      lines.add(
          "{\"stream\":\"latency\","
              + time
              + ",\"since\":"
              + SmallFleet.START
              + ",\"buckets\":[[0,1,"
              + 50 * tick
              + "],[1,9,"
              + (tick + 50 * changed)
              + "]]}");
    }
    return lines;
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static List<JsonNode> committed(String topic) {
    return Outcome.of("alerts", "--kafka", broker.address(), "--alerts-topic", topic, "--until-end")
        .json();
  }

  @Test
  void aTopicReadToItsEndGivesTheAlertsOfTheFile() {
    Outcome outcome =
        Outcome.of(
            "run",
            "--kafka",
            broker.address(),
            "--topic-pattern",
            "read.*",
            "--until-end",
            "--window",
            "1m",
            "--alerts-topic",
            "read-back");
    assertThat(outcome.json()).isEqualTo(fromTheFile);
    assertThat(outcome.err())
        .contains(
            "1 dead letter",
            "--dead-letters FILE keeps them all",
            "Alerts also go to the topic read-back");
    assertThat(committed("read-back")).containsExactlyInAnyOrderElementsOf(fromTheFile);
  }

  @Test
  void aTopicIsEvaluatedAsItsFileIs() throws IOException {
    Path labels =
        Files.writeString(
            folder.resolve("labels.csv"),
            "stream,start,end\ns?,2026-01-01 00:20,2026-01-01 00:30\n");
    List<JsonNode> counts =
        Outcome.of(
                "evaluate",
                "--kafka",
                broker.address(),
                "--topic",
                "readings",
                "--labels",
                labels,
                "--try",
                "upper-limit=45,1000")
            .json();

    assertThat(counts)
        .doesNotHaveDuplicates()
        .allMatch(row -> row.get("found").asInt() == 1)
        .isEqualTo(
            Outcome.of(
                    "evaluate",
                    folder.resolve("fleet.jsonl"),
                    "--labels",
                    labels,
                    "--try",
                    "upper-limit=45,1000")
                .json());
  }

  @Test
  void aTrialWritesAndCreatesOnlyTheTopicsThatAreNamed() {
    try (Topics topics = new Topics(Settings.DEFAULTS.with(KafkaOptions.KAFKA, broker.address()))) {
      Set<String> expected = new HashSet<>(topics.names());
      List<String> trial =
          List.of(
              "run",
              "--kafka",
              broker.address(),
              "--topic",
              "readings",
              "--until-end",
              "--window",
              "1m");

      assertThat(Outcome.of(trial.toArray()).json()).isEqualTo(fromTheFile);
      assertThat(topics.names()).isEqualTo(expected);

      Outcome named =
          Outcome.of(
              Stream.concat(trial.stream(), Stream.of("--dead-letter-topic", "trial")).toArray());
      assertThat(named.err()).contains("on the topic trial").doesNotContain("Alerts also go");
      expected.add("trial");
      assertThat(topics.names()).isEqualTo(expected);
    }
  }

  @Test
  void aLiveJobCommitsTheAlertsOfTheFileOnceEach(@TempDir Path scratch) throws Exception {
    Settings settings =
        Settings.DEFAULTS
            .with(KafkaOptions.KAFKA, broker.address())
            .with(KafkaOptions.TOPIC, "readings")
            .with(KafkaOptions.ALERTS_TOPIC, "live")
            .with(WindowOptions.WINDOW, "1m")
            .with(FlinkOptions.PARALLELISM, "2")
            .with(FlinkOptions.CHECKPOINT_INTERVAL, "500ms");
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), new StringWriter(), new StringWriter());
    try (LiveRun run = new LiveRun(new Session(terminal, settings, true, scratch), alert -> {})) {
      run.start();
      while (committed("live").size() < fromTheFile.size()) {
        run.check();
        Thread.sleep(200);
      }
      run.stop();
    }
    assertThat(committed("live")).containsExactlyInAnyOrderElementsOf(fromTheFile);
  }

  @Test
  void anEmptyTopicIsNotBlamedOnTheWindowOrOnColumns(@TempDir Path scratch) throws Exception {
    Settings settings =
        Settings.DEFAULTS
            .with(KafkaOptions.KAFKA, broker.address())
            .with(KafkaOptions.TOPIC, "empty")
            .with(KafkaOptions.NAME, "idle");
    new Sender(settings, "empty").close();
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), new StringWriter(), err);
    try (LiveRun run = new LiveRun(new Session(terminal, settings, true, scratch), alert -> {})) {
      run.start();
      run.stop();
      run.summarize();
    }
    assertThat(err.toString())
        .contains("No usable record came")
        .doesNotContain("--window", "next start");
    assertThat(
            Outcome.of("run", "--kafka", broker.address(), "--topic", "empty", "--until-end").err())
        .startsWith("wasserwatch: Kafka: empty: no samples so far");
  }

  @Test
  void aMissingTopicIsNamedBesideThoseThatExist() {
    Outcome outcome =
        Outcome.of("run", "--kafka", broker.address(), "--topic", "redings", "--until-end");
    assertThat(outcome.exit()).isEqualTo(1);
    assertThat(outcome.err()).hasLineCount(1).contains("no topic 'redings'", "readings");
  }

  @Test
  void alertsBeforeAnyRunSayWhatMakesTheirTopic() {
    Outcome outcome =
        Outcome.of("alerts", "--kafka", broker.address(), "--topic", "unborn", "--until-end");
    assertThat(outcome.exit()).isEqualTo(1);
    assertThat(outcome.err())
        .hasLineCount(1)
        .contains("no topic 'unborn'", "'wasserwatch run' first");
  }

  @Test
  void aQuestionSaysThatItWaitsForTheBrokerAndThenGivesUp() throws IOException {
    try (Socket deaf = new Socket()) {
      deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      Outcome outcome =
          Outcome.of(
              "status",
              "--kafka",
              "127.0.0.1:" + deaf.getLocalPort(),
              "--kafka-property",
              "default.api.timeout.ms=4000",
              "--kafka-property",
              "request.timeout.ms=4000");
      assertThat(outcome.exit()).isEqualTo(1);
      assertThat(outcome.err())
          .hasLineCount(2)
          .containsSubsequence(
              "Waiting: no Kafka broker answers", "wasserwatch: no Kafka broker answers");
    }
  }

  @Test
  void theRequestTimeoutThatHostedBrokersAdviseIsTaken() {
    Settings settings = Settings.DEFAULTS.with(KafkaOptions.KAFKA, broker.address());
    try (Topics topics = new Topics(ClientProperties.with(settings, "request.timeout.ms=30000"))) {
      topics.create(List.of("hosted"));
      assertThat(topics.clusterId()).isNotEqualTo(broker.address()).isNotEmpty();
    }
  }
}
