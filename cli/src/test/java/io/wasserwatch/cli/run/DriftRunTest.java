package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The drift options and explanations, from the command line to the alerts. */
class DriftRunTest {
  @TempDir Path folder;

  @Test
  void alertsExplainTheChangeAndNameTheKnownFault() throws IOException {
    List<String> lines = new ArrayList<>(SmallFleet.lines());
    for (int minute = 0; minute < 14; minute++) {
      lines.add(curve("s-press", minute, minute == 11 ? 5 : 1));
    }
    Random random = new Random(1);
    List<String> readings = new ArrayList<>(List.of("time,stream,value"));
    for (int i = 0; i < 200; i++) {
      readings.add((SmallFleet.START + i) + ",leak," + (14 + random.nextGaussian()));
    }
    List<JsonNode> alerts =
        Outcome.of(
                "run",
                write("fleet.jsonl", lines),
                "--detect",
                "drift",
                "--format",
                "json",
                "--include",
                "s*",
                "--references",
                write("faults.csv", readings),
                "--references",
                write("faults.jsonl", List.of(curve("jam", 0, 5.1))))
            .json();

    JsonNode leak = of("s1", alerts).get(0);
    assertThat(leak.get("changed")).hasToString("[\"level\"]");
    assertThat(leak.at("/baseline/median").asDouble()).isCloseTo(10, within(0.3));
    assertThat(leak.at("/current/p95").asDouble()).isCloseTo(14 + 1.645, within(0.5));
    assertThat(leak.get("resembles").asText()).isEqualTo("leak");
    assertThat(of("s2", alerts).get(0).get("resembles").isNull()).isTrue();

    List<JsonNode> jam = of("s-press", alerts);
    assertThat(jam.get(0).at("/where/peak").asDouble()).isCloseTo(0.75, within(0.01));
    assertThat(jam.get(0).at("/current/y/24").asDouble()).isCloseTo(5, within(0.1));
    assertThat(jam.get(0).get("summary").asText()).endsWith("; resembles jam");
    assertThat(jam.get(1).fieldNames()).toIterable().containsAll(jam.get(0)::fieldNames);
  }

  @Test
  void aDifferentChangeEndsTheOpenAlertAndNamesItsSuccessor() throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("time,level"));
    for (int second = 0; second < 100 * 60; second++) {
      double level = second < 70 * 60 ? 0 : second < 80 * 60 ? 3 : second < 90 * 60 ? -40 : 0;
      rows.add((SmallFleet.START + 1000L * second) + "," + (level + random.nextGaussian()));
    }
    List<JsonNode> alerts = Outcome.of("run", write("tank.csv", rows)).json();
    assertThat(alerts)
        .extracting(alert -> alert.path("reason").asText("firing"))
        .containsExactly("firing", "expired", "firing", "recovered");
    assertThat(alerts.get(1).get("id")).isEqualTo(alerts.get(0).get("id"));
    assertThat(alerts.get(1).get("superseded_by")).isEqualTo(alerts.get(2).get("id"));
    assertThat(alerts.get(2).get("severity").asText()).isEqualTo("critical");
  }

  @Test
  void streamsCanHaveTheirOwnThresholds() throws IOException {
    Path config =
        write(
            "config.yaml",
            List.of(
                "streams:",
                "  s0:",
                "    min-change: 5",
                "  s1:",
                "    drift-threshold: 1.5",
                "  t0:",
                "    sensitivity: low"));
    Path fleet = write("fleet.jsonl", SmallFleet.lines());
    List<JsonNode> usual = Outcome.of("run", fleet, "--detect", "drift").json();
    List<JsonNode> own = Outcome.of("run", fleet, "--detect", "drift", "--config", config).json();
    assertThat(of("s0", usual)).isNotEmpty();
    assertThat(of("s0", own)).isEmpty();
    assertThat(threshold("s1", own)).isEqualTo(1.5);
    assertThat(threshold("t0", own) / threshold("t0", usual)).isCloseTo(1.5, within(0.15));
  }

  @ParameterizedTest
  @CsvSource({
    "--sensitivity, extreme",
    "--min-change, -1",
    "--min-change, 5%",
    "--drift-threshold, 0"
  })
  void aWrongValueIsRefusedByName(String flag, String value) {
    Outcome outcome = Outcome.of("run", "absent.csv", flag, value);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains(flag + " cannot be '" + value + "'").hasLineCount(1);
  }

  @Test
  void unusableReferencesStopTheRunWithTheCause() throws IOException {
    Path fleet = write("fleet.jsonl", SmallFleet.lines());
    Path broken = write("broken.jsonl", List.of(SmallFleet.batch("leak", 0, 1, 2), "{\"stream\":"));
    Outcome outcome = Outcome.of("run", fleet, "--references", broken);
    assertThat(outcome.exit()).isEqualTo(1);
    assertThat(outcome.err()).contains("--references cannot use", "line 2").hasLineCount(1);
    assertThat(Outcome.of("run", fleet, "--references", write("empty.jsonl", List.of())).err())
        .contains("holds no example");
    assertThat(Outcome.of("run", fleet, "--references", broken, "--dead-letters", broken).exit())
        .isEqualTo(2);
    assertThat(broken).isNotEmptyFile();
  }

  private Path write(String name, List<String> lines) throws IOException {
    return Files.write(folder.resolve(name), lines);
  }

  private static String curve(String stream, int minute, double peak) {
    return SmallFleet.batch(stream, minute, 0, 1, 1, peak, 1).replace("values", "y");
  }

  private static double threshold(String stream, List<JsonNode> alerts) {
    return of(stream, alerts).get(0).get("threshold").asDouble();
  }

  private static List<JsonNode> of(String stream, List<JsonNode> alerts) {
    return alerts.stream()
        .filter(alert -> alert.get("stream").asText().equals(stream))
        .sorted(Comparator.comparing(alert -> alert.get("time").asText()))
        .toList();
  }
}
