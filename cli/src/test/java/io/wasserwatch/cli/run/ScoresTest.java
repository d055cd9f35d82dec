package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.EventfulRun;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ScoresTest {
  private static final int STREAMS = 7;

  @TempDir Path folder;

  @Test
  void eachWindowHasAScoreThatAgreesWithTheAlerts() throws IOException {
    EventfulRun run = EventfulRun.get();
    List<JsonNode> scores = of("valve", run.scores());
    List<JsonNode> episode = of("valve", run.alerts());

    assertThat(scores).hasSize(EventfulRun.MINUTES);
    assertThat(episode).hasSize(2);
    List<String> times = scores.stream().map(score -> score.get("time").asText()).toList();
    assertThat(times).isSorted();
    int fired = times.indexOf(episode.get(0).get("time").asText());
    int resolved = times.indexOf(episode.get(1).get("time").asText());
    for (int i = 0; i < scores.size(); i++) {
      String state = i < 8 ? "warming-up" : i >= fired && i < resolved ? "drifting" : "normal";
      assertThat(scores.get(i).get("state").asText()).as("window %d", i).isEqualTo(state);
    }
    for (String field : List.of("distance", "threshold", "window")) {
      assertThat(scores.get(fired).get(field)).isEqualTo(episode.get(0).get(field));
    }
  }

  @Test
  void aMistakeInTheOutputsIsFoundBeforeTheRun() throws IOException {
    Path input = Files.write(folder.resolve("fleet.jsonl"), SmallFleet.lines());
    Path out = folder.resolve("out");

    assertThat(Outcome.of("run", input, "--scores", input).err()).contains("is also an input");
    assertThat(Outcome.of("run", input, "--report", input).err()).contains("is also an input");
    assertThat(Outcome.of("run", input, "--scores", out, "--report", out).err())
        .contains("--scores and --report both name");
    assertThat(Outcome.of("run", input, "--scores-topic", "t").err()).contains("needs --kafka");
    Outcome nowhere = Outcome.of("run", input, "--report", out.resolve("report.html"));
    assertThat(nowhere.err()).hasLineCount(1).contains("no such file or folder");
    assertThat(nowhere.out()).isEmpty();
    assertThat(Files.readAllLines(input)).isEqualTo(SmallFleet.lines());
  }

  @Test
  void aLiveJobResumesWhetherOrNotItHadScoresBefore() throws Exception {
    try (LocalBroker broker = new LocalBroker(0, folder.resolve("kafka"), Map.of())) {
      Path file = folder.resolve("scores.jsonl");
      Path report = folder.resolve("report.html");
      Settings plain =
          Settings.DEFAULTS
              .with(KafkaOptions.KAFKA, broker.address())
              .with(KafkaOptions.TOPIC, "readings")
              .with(LocalOptions.STATE_DIR, folder.resolve("state").toString());
      Settings scored =
          plain
              .with(KafkaOptions.SCORES_TOPIC, "scores")
              .with(LocalOptions.SCORES, file.toString())
              .with(LocalOptions.REPORT, report.toString());

      // Each run has to know the baselines of the one before to raise its alert.
      live(plain, 0, 18, "t0");
      live(scored, 18, 24, "s1");
      live(plain, 24, 30, "s5");

      List<JsonNode> scores = EventfulRun.read(file);
      assertThat(scores)
          .extracting(score -> score.get("state").asText())
          .containsOnly("normal", "drifting");
      assertThat(committed(plain, "scores")).containsExactlyInAnyOrderElementsOf(scores);
      assertThat(Files.readString(report))
          .contains("\"type\":\"drift\",\"stream\":\"s1\"", "{\"stream\":\"s1\",\"curve\":false");
    }
  }

  /**
   * Sends some minutes of the fleet, and runs the job until it has read them and a stream alerts.
   */
  private void live(Settings settings, int from, int to, String alerting) throws Exception {
    Path part =
        Files.write(
            folder.resolve("part.jsonl"), SmallFleet.lines().subList(STREAMS * from, STREAMS * to));
    assertThat(
            Outcome.of(
                    "send", part, "--kafka", KafkaOptions.brokers(settings), "--topic", "readings")
                .exit())
        .isZero();
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), new StringWriter(), new StringWriter());
    Session session =
        new Session(terminal, settings, true, Files.createTempDirectory(folder, "run"));
    Set<String> alerted = ConcurrentHashMap.newKeySet();
    try (LiveRun run = new LiveRun(session, alert -> alerted.add(alert.get("stream").asText()))) {
      run.start();
      while (!alerted.contains(alerting)
          || run.metrics().of(CounterName.RECORDS) < (long) STREAMS * (to - from)) {
        run.check();
        Thread.sleep(50);
      }
      run.stop();
      assertThat(run.metrics().of(CounterName.RECORDS)).isEqualTo((long) STREAMS * (to - from));
      assertThat(run.writeReport("readings").isPresent())
          .isEqualTo(settings.has(LocalOptions.REPORT));
    }
  }

  @Test
  void aJobThatIsStoppedAsItStartsStillSavesItsState() throws Exception {
    try (LocalBroker broker = new LocalBroker(0, folder.resolve("kafka"), Map.of())) {
      Settings settings =
          Settings.DEFAULTS
              .with(KafkaOptions.KAFKA, broker.address())
              .with(KafkaOptions.TOPIC, "readings")
              .with(LocalOptions.STATE_DIR, folder.resolve("state").toString());
      Outcome.of(
          "send",
          Files.write(folder.resolve("one.jsonl"), SmallFleet.lines().subList(0, 1)),
          "--kafka",
          broker.address(),
          "--topic",
          "readings");
      Terminal terminal =
          new Terminal(InputStream.nullInputStream(), new StringWriter(), new StringWriter());

      try (LiveRun run = new LiveRun(new Session(terminal, settings, true, folder), alert -> {})) {
        run.start();
        run.stop();
      }

      assertThat(folder.resolve("state/savepoints"))
          .isDirectoryRecursivelyContaining("glob:**/_metadata");
    }
  }

  private static List<JsonNode> committed(Settings settings, String topic) {
    Properties client =
        KafkaOptions.client(
            settings, Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest"));
    List<JsonNode> scores = new ArrayList<>();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(one -> new TopicPartition(topic, one.partition()))
              .toList());
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(100))) {
          JsonNode score = Outcome.parse(record.value());
          assertThat(record.key()).isEqualTo(score.get("stream").asText());
          scores.add(score);
        }
      }
    }
    return scores;
  }

  private static List<JsonNode> of(String stream, List<JsonNode> records) {
    return records.stream().filter(record -> record.get("stream").asText().equals(stream)).toList();
  }
}
