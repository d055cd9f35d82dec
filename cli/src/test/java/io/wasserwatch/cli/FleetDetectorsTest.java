package io.wasserwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.run.LiveRun;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Muting, outliers, silence and replays through the whole job. */
class FleetDetectorsTest {
  private static final String DETECT = "near-duplicate,outlier,silent";
  private static final String MUTE = "*/primary,*/backup";

  /** Each with its minute. */
  private static final List<String> PLANTED =
      List.of(
          "01 near-duplicate firing tap",
          "20 outlier firing like-1",
          "23 silent firing like-2",
          "28 silent recovered like-2",
          "31 replay firing like-3",
          "34 silent firing like-4",
          "32 outlier recovered like-1",
          "37 replay diverged like-3");

  @TempDir static Path folder;
  private static List<JsonNode> ofFile;

  @BeforeAll
  static void runOnTheFile() throws IOException {
    ofFile = run("fleet.jsonl", lines(), 1);
  }

  private static List<String> lines() {
    Random random = new Random(8);
    List<double[]> recorded = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    for (int minute = 0; minute < 50; minute++) {
      for (int i = 0; i < 6; i++) {
        double level = i == 1 && minute >= 20 && minute < 30 ? 5 : 0;
        double[] values =
            DoubleStream.generate(() -> level + random.nextGaussian()).limit(80).toArray();
        if (i == 3) {
          recorded.add(values);
          values = minute >= 30 && minute < 35 ? recorded.get(minute - 20) : values;
        }
        if (!(i == 2 && minute >= 19 && minute < 28) && !(i == 4 && minute >= 30)) {
          lines.add(SmallFleet.batch("like-" + i, minute, values));
        }
      }
      double[] feed = DoubleStream.generate(() -> 100 + random.nextGaussian()).limit(80).toArray();
      for (String copy : List.of("pump/backup", "pump/primary", "tap")) {
        lines.add(SmallFleet.batch(copy, minute, feed));
      }
    }
    return lines;
  }

  private static List<JsonNode> run(String name, List<String> lines, int parallelism)
      throws IOException {
    Path file = Files.write(folder.resolve(name), lines);
    return Outcome.of(
            "run",
            file,
            "--parallelism",
            parallelism,
            "--detect",
            DETECT,
            "--replays",
            "--mute",
            MUTE)
        .json();
  }

  @Test
  void filesGiveThePlantedAlertsInAnyOrderOfRowsAndAtAnyParallelism() throws IOException {
    List<String> lines = lines();
    List<JsonNode> alerts = ofFile;
    assertThat(alerts.stream().map(FleetDetectorsTest::brief))
        .containsExactlyInAnyOrderElementsOf(PLANTED);
    assertThat(alerts.get(0).at("/match_window/end").asText()).isEqualTo("2026-01-01T00:01:00Z");
    assertThat(alerts.get(1).get("nearest").asText()).startsWith("like-");
    assertThat(alerts.get(1).get("peers").asInt()).isEqualTo(4);
    assertThat(alerts.get(1).at("/expected/level").asDouble()).isCloseTo(0, within(0.3));
    assertThat(alerts.get(1).at("/expected/spread").asDouble()).isCloseTo(1, within(0.2));
    assertThat(alerts.get(2).get("usual_gap").asDouble()).isEqualTo(60);
    Collections.shuffle(lines, new Random(9));
    assertThat(run("shuffled.jsonl", lines, 3)).isEqualTo(alerts);
  }

  @Test
  void peersListsTheKindsAndCountsTheRest() {
    Outcome outcome = Outcome.of("peers", folder.resolve("fleet.jsonl"));
    assertThat(outcome.json())
        .singleElement()
        .satisfies(
            kind -> {
              assertThat(kind.get("streams"))
                  .extracting(JsonNode::asText)
                  .containsExactly("like-0", "like-1", "like-2", "like-3", "like-4", "like-5");
              assertThat(kind.at("/members/0/gain").asDouble()).isEqualTo(1);
              assertThat(kind.at("/members/0/offset").asDouble()).isCloseTo(0, within(0.1));
            });
    assertThat(outcome.err()).contains("1 kind of sensor, and 3 streams without peers");
  }

  @Test
  @Timeout(120)
  void aLiveJobWithABacklogGivesTheAlertsOfTheFile() throws Exception {

    try (LocalBroker broker = new LocalBroker(0, folder.resolve("kafka"), Map.of())) {
      Outcome.of(
              "send", folder.resolve("fleet.jsonl"), "--kafka", broker.address(), "--topic", "in")
          .json();
      Settings settings =
          Flags.parse(JobOptions.SECTIONS, "--detect", DETECT, "--replays", "--mute", MUTE)
              .with(KafkaOptions.KAFKA, broker.address())
              .with(KafkaOptions.TOPIC, "in")
              .with(FlinkOptions.PARALLELISM, "2");
      Terminal terminal =
          new Terminal(InputStream.nullInputStream(), new StringWriter(), new StringWriter());
      Session session =
          new Session(terminal, settings, true, Files.createDirectory(folder.resolve("scratch")));
      List<JsonNode> live = new CopyOnWriteArrayList<>();
      try (LiveRun run = new LiveRun(session, live::add)) {
        run.start();
        while (live.size() < ofFile.size()) {
          run.check();
          Thread.sleep(100);
        }
        run.stop();
      }
      assertThat(live).containsExactlyInAnyOrderElementsOf(ofFile);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"a|one name is no pair", "a,b,c|two with a comma", "*/a/*,*/b|same number of *"})
  void aMuteThatCannotWorkIsRefused(String mute, String cure) {
    Outcome outcome = Outcome.of("run", "-", "--mute", mute);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains(cure);
  }

  private static String brief(JsonNode alert) {
    return String.join(
        " ",
        alert.get("time").asText().substring(14, 16),
        alert.get("type").asText(),
        alert.path("reason").asText("firing"),
        alert.get("stream").asText());
  }
}
