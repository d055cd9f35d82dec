package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.Schemas;
import io.wasserwatch.cli.SmallFleet;
import io.wasserwatch.job.option.parser.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluateCommandTest {
  private static final long MINUTE = 60_000;

  @TempDir Path folder;

  /** Readings for three hours. From minute 120 to 140, "s0" to "s3" move, and "s4" is silent. */
  private Path fleet() throws IOException {
    Random random = new Random(3);
    double[] shifts = {8, -8, 1, 8, 0, 0};
    List<String> lines = new ArrayList<>();
    for (int second = 0; second < 180 * 60; second += 5) {
      boolean isFaulty = second >= 120 * 60 && second < 140 * 60;
      for (int i = 0; i < shifts.length; i++) {
        if (i != 4 || !isFaulty) {
          lines.add(
              "{\"stream\":\"s%d\",\"time\":%d,\"value\":%s}"
                  .formatted(
                      i,
                      SmallFleet.START + 1000L * second,
                      20 * i + random.nextGaussian() + (isFaulty ? shifts[i] : 0)));
        }
      }
    }
    return Files.write(folder.resolve("fleet.jsonl"), lines);
  }

  private Path labels(String... streams) throws IOException {
    return Files.writeString(
        folder.resolve("labels.csv"),
        Stream.of(streams)
            .map(
                name ->
                    name
                        + ","
                        + (SmallFleet.START + 120 * MINUTE)
                        + ","
                        + (SmallFleet.START + 140 * MINUTE))
            .collect(Collectors.joining("\n", "stream,start,end\n", "\n")));
  }

  @Test
  void eachCombinationCountsTheAlertsThatRunGives() throws IOException {
    Path fleet = fleet();
    List<String> labelled = List.of("s0", "s1", "s2", "s4", "s5");
    List<JsonNode> rows =
        Outcome.of(
                "evaluate",
                fleet,
                "--labels",
                labels(labelled.toArray(String[]::new)),
                "--detect",
                "drift,silent",
                "--direction",
                "up",
                "--try",
                "window=1m,5m",
                "--try",
                "min-change=50,0")
            .json();

    assertThat(Schemas.EVALUATION.faultsIn(rows)).isEmpty();
    assertThat(rows)
        .extracting(row -> row.get("found").asInt())
        .as("the silence alone, or drift too")
        .startsWith(1)
        .contains(4);
    for (JsonNode row : rows) {
      String window = row.at("/options/window").asText();
      List<JsonNode> fired =
          Outcome.of(
                  "run",
                  fleet,
                  "--detect",
                  "drift,silent",
                  "--direction",
                  "up",
                  "--window",
                  window,
                  "--min-change",
                  row.at("/options/min-change").asText())
              .json()
              .stream()
              .filter(alert -> !alert.has("reason"))
              .toList();
      for (JsonNode counts : List.of(row, row.get("above_info"))) {
        Map<String, Long> delays = new HashMap<>();
        int wrong = 0;
        for (JsonNode alert : fired) {
          String stream = alert.get("stream").asText();
          long delay =
              Instant.parse(alert.get("time").asText()).toEpochMilli()
                  - SmallFleet.START
                  - 120 * MINUTE;
          if (!counts.equals(row) && alert.get("severity").asText().equals("info")) {
            continue;
          }
          if (labelled.contains(stream)
              && delay >= 0
              && delay <= 20 * MINUTE + Values.millis(window)) {
            delays.putIfAbsent(stream, delay);
          } else {
            wrong++;
          }
        }
        List<Long> sorted = delays.values().stream().sorted().toList();
        assertThat(counts.get("found").asInt()).as("%s", row).isEqualTo(sorted.size());
        assertThat(counts.get("false_alerts").asInt()).as("%s", row).isEqualTo(wrong);
        assertThat(counts.get("false_alerts_per_stream_day").asDouble())
            .isCloseTo(wrong / 0.75, within(0.01));
        assertThat(2000 * counts.get("median_delay_seconds").asDouble(-1))
            .isCloseTo(
                sorted.isEmpty()
                    ? -2000.0
                    : (double)
                        (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)),
                within(0.1));
      }
    }
  }

  @Test
  void labelsThatNoAlertCouldFindAreNamedAndNotCounted() throws IOException {
    Path labels = labels("s[0]", "*0");
    Files.writeString(labels, "s1,2020-01-01,2020-01-02\n", StandardOpenOption.APPEND);
    Outcome outcome = Outcome.of("evaluate", fleet(), "--labels", labels, "--detect", "drift");

    assertThat(outcome.json())
        .extracting(row -> row.get("incidents").asInt(), row -> row.get("found").asInt())
        .containsExactly(tuple(1, 1));
    assertThat(outcome.err())
        .contains(
            "line 2 is not counted: 's[0]' fits no stream",
            "line 4 is not counted: 's1' at 2020-01-01 00:00 lies outside the data");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sensitivity=low,hihg|choose from low",
        "kafka=a,b|with one of window",
        "window|write OPTION=A,B",
        "slide=1m|--slide needs"
      })
  void aWrongTryIsRefusedBeforeAnythingIsRead(String tried, String cure) {
    Outcome outcome =
        Outcome.of("evaluate", "absent.csv", "--labels", "absent.csv", "--try", tried);

    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains(cure).hasLineCount(1);
  }

  @Test
  void theManualsExampleGivesWhatTheManualShows() throws IOException {
    Matcher example =
        Pattern.compile("(?s)\\$ \\./wasserwatch (evaluate [^\n]*)\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/tuning.md")));
    assertThat(example.find()).isTrue();
    Outcome outcome =
        Outcome.of(
            (Object[])
                (example.group(1).replace("examples/", "../examples/") + " --output text")
                    .split(" ", -1));

    // On a slow machine, progress lines come before the verdict.
    String verdict = outcome.err().replaceAll("(?m)^\\[.*%.*\\R", "");
    assertThat(outcome.out() + verdict).isEqualTo(example.group(2));
  }
}
