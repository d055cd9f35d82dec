package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunOnFilesTest {
  @TempDir Path folder;

  private Path file(String name, List<String> lines) throws IOException {
    return Files.write(folder.resolve(name), lines);
  }

  private static List<String> told(List<JsonNode> alerts) {
    return alerts.stream()
        .map(
            a ->
                a.get("time").asText().substring(14, 16)
                    + " "
                    + a.get("type").asText()
                    + " "
                    + a.get("stream").asText())
        .toList();
  }

  @Test
  void eachJumpAndTheCopyGiveOneAlertInAnyOrderOfRowsAndAtAnyParallelism() throws IOException {
    List<String> lines = new ArrayList<>(SmallFleet.lines());
    List<JsonNode> alerts = Outcome.of("run", file("fleet.jsonl", lines)).json();
    assertThat(told(alerts))
        .containsExactly(
            "01 near-duplicate t0",
            "20 drift s0",
            "20 drift t0",
            "21 drift s1",
            "22 drift s2",
            "23 drift s3",
            "24 drift s4",
            "25 drift s5");

    Collections.shuffle(lines, new Random(1));
    lines.add(9, "not a record");
    Path letters = folder.resolve("letters.jsonl");
    Outcome shuffled =
        Outcome.of(
            "run", file("shuffled.jsonl", lines), "--parallelism", 3, "--dead-letters", letters);
    assertThat(shuffled.json()).isEqualTo(alerts);
    assertThat(shuffled.err())
        .contains("280 records, 7 streams, 280 windows, 8 alerts, 1 dead letter");
    assertThat(Files.readAllLines(letters))
        .singleElement()
        .asString()
        .contains("line 10", "not a record");
  }

  @ParameterizedTest
  @CsvSource({
    "--window=auto, 31:00",
    "--window=60, 30:59",
    "--window=2m --slide=30s, 30:30",
    "--window=120 --slide=30, 30:29"
  })
  void aJumpInACsvIsFoundInTheFirstWindowThatHoldsIt(String options, String time)
      throws IOException {
    Random random = new Random(3);
    StringBuilder csv = new StringBuilder("time,flow\n");
    for (int second = 0; second < 3_000; second++) {
      csv.append(
          String.format(
              Locale.ROOT,
              "2014-02-14 14:%02d:%02d,%f%n",
              second / 60,
              second % 60,
              random.nextGaussian() + (second >= 1_800 ? 9 : 0)));
    }
    JsonNode first =
        Outcome.withInput(csv.toString(), (Object[]) ("run - " + options).split(" ")).json().get(0);
    assertThat(first.get("time").asText()).isEqualTo("2014-02-14T14:" + time + "Z");
    assertThat(first.get("stream").asText()).isEqualTo("flow");
  }

  @Test
  void streamsOfDifferentGroupsAreNotCompared() throws IOException {
    List<String> lines =
        SmallFleet.lines().stream()
            .map(line -> line.replace("\"t0\"", "\"t0\",\"group\":\"south\""))
            .toList();
    Outcome outcome = Outcome.of("run", file("groups.jsonl", lines), "--detect", "near-duplicate");
    assertThat(outcome.json()).isEmpty();
    assertThat(outcome.err()).contains("No near-duplicate among 280 windows", "--radius");
  }

  @Test
  void aRunThatJudgedNothingSaysWhyAndWhatToSet() throws IOException {
    Outcome outcome = Outcome.of("run", file("short.jsonl", SmallFleet.lines().subList(0, 6)));
    assertThat(outcome.json()).isEmpty();
    assertThat(outcome.err())
        .contains("6 streams still warming up", "Nothing was judged for drift", "--warm-up");
  }

  @ParameterizedTest
  @CsvSource({"11, true", "12, false"})
  void driftInWindowsOfFewSamplesComesWithACaution(int samples, boolean cautioned) {
    StringBuilder csv = new StringBuilder("time,flow\n");
    for (int row = 0; row < 20 * samples; row++) {
      csv.append(1_772_366_400 + row)
          .append(',')
          .append(row % samples + (row < 15 * samples ? 0.5 : 99.5))
          .append('\n');
    }
    Outcome outcome = Outcome.withInput(csv.toString(), "run", "-", "--window", samples);
    assertThat(outcome.json()).hasSize(1);
    assertThat(outcome.err().contains("1 drift alert came from fewer than 12 samples"))
        .isEqualTo(cautioned);
  }

  @Test
  void orderedFilesThatInterleaveGiveTheScoresOfOneFile() throws IOException {
    Random random = new Random(1);
    List<String> rows =
        IntStream.range(0, 20_000)
            .mapToObj(
                i ->
                    (1_772_366_400 + 60 * i)
                        + ","
                        + (random.nextGaussian() + (i > 15_000 ? 20 : 0)))
            .toList();
    List<String> whole = new ArrayList<>(List.of("time,flow"));
    whole.addAll(rows);
    Path ofOne = folder.resolve("one.jsonl");
    List<JsonNode> alerts = Outcome.of("run", file("whole.csv", whole), "--scores", ofOne).json();
    assertThat(alerts).isNotEmpty();

    // Each file is in order, and has a part of every window.
    List<String> thirds = new ArrayList<>(List.of("time,flow"));
    List<String> rest = new ArrayList<>(thirds);
    IntStream.range(0, rows.size()).forEach(i -> (i % 3 == 1 ? thirds : rest).add(rows.get(i)));
    Path ofTwo = folder.resolve("two.jsonl");
    Outcome split =
        Outcome.of(
            "run", file("a.csv", thirds), file("b.csv", rest), "--join-files", "--scores", ofTwo);
    assertThat(split.json()).isEqualTo(alerts);
    assertThat(Files.readAllLines(ofTwo)).hasSize(1_334).isEqualTo(Files.readAllLines(ofOne));
  }

  @Test
  void aNameCannotSteerTheTerminal() throws IOException {
    List<String> lines =
        SmallFleet.lines().stream().map(line -> line.replace("\"s1\"", "\"s\\u001b[2J\"")).toList();
    assertThat(Outcome.of("run", file("names.jsonl", lines), "--output", "text").out())
        .contains("s\\u001b[2J: level rose")
        .doesNotContain("\033");
  }
}
