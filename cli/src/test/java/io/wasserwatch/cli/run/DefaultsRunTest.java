package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files with no options. */
class DefaultsRunTest {
  /** A Monday. */
  private static final long START = 1_767_571_200;

  @TempDir Path folder;

  private final Random random = new Random(1);

  private Path table(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    return Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  @Test
  void aStreamThatEndsWithItsFileIsNotSilentButOneThatTurnsToNaNIs() throws IOException {
    table("north.csv", "time,a", 300, i -> START + 600L * i + "," + random.nextGaussian());
    table(
        "south.csv",
        "time,b,c",
        600,
        i ->
            START
                + 600L * i
                + ","
                + random.nextGaussian()
                + ","
                + (i < 400 ? random.nextGaussian() : Double.NaN));
    assertThat(Outcome.of("run", folder).json())
        .filteredOn(alert -> alert.get("type").asText().equals("silent"))
        .extracting(alert -> alert.get("stream").asText() + " " + alert.get("severity").asText())
        .containsExactly("south/c warning");
  }

  @Test
  void inspectAndTheSummarySayWhatWasRecognisedAndInspectKeepsTheValuesAsRead() throws IOException {
    Path file =
        table(
            "plant.csv",
            "time,energy,gas",
            300,
            i ->
                START
                    + 600L * i
                    + ","
                    + (3 * i + random.nextDouble())
                    + ","
                    + (i % 50 == 49 ? -200 : random.nextDouble()));
    Outcome inspected = Outcome.of("inspect", file);
    assertThat(inspected.json())
        .extracting(
            one -> one.get("signal").asText(),
            one -> one.get("count").asInt(),
            one -> one.get("min").asInt())
        .containsExactly(tuple("total", 300, 0), tuple("gauge, missing -200", 300, -200));
    for (String said : List.of(inspected.err(), Outcome.of("run", file).err())) {
      assertThat(said)
          .containsOnlyOnce("Taken for totals")
          .containsOnlyOnce("-200 is taken for a failed read")
          .doesNotContain("Only rising");
    }
  }

  @Test
  void aTotalGoesOnFromItsHistoryWithNoNewWarmUp() throws IOException {
    Path history =
        table(
            "history.csv",
            "time,energy",
            600,
            i -> START + 600L * i + "," + (3 * i + random.nextDouble()));
    Path now =
        table(
            "now.csv",
            "time,energy",
            36,
            i -> START + 600L * (600 + i) + "," + (1_800 + 30 * i + random.nextDouble()));
    assertThat(
            Outcome.of("run", now, "--learn-from", history).json().get(0).get("summary").asText())
        .startsWith("as a rate per second")
        .contains("rose");
  }

  @Test
  void aForecastOnATableOfCyclesCountsCycles() throws IOException {
    Path file = table("cell.csv", "cycle,capacity", 900, i -> i + 1 + "," + (20 - 0.01 * i));
    assertThat(Outcome.of("run", file, "--lower-limit", 10).json())
        .filteredOn(alert -> alert.get("type").asText().equals("limit"))
        .extracting(alert -> alert.get("summary").asText())
        .singleElement()
        .asString()
        .matches(
            "falls by 0.01 per cycle, and will reach the lower limit of 10 in about \\d+ cycles;.*");
  }

  @Test
  void alertsOnATableOfCyclesNameTheCycle() throws IOException {
    Path file =
        table(
            "cell.csv",
            "cycle,capacity",
            300,
            i -> i + 1 + "," + ((i < 199 ? 20 : 10) + 0.1 * random.nextGaussian()));
    assertThat(Outcome.of("run", file, "--output", "text").out())
        .containsPattern("(?m)^cycle 2[01]\\d +DRIFT")
        .doesNotContain("1970");
    assertThat(Outcome.of("run", file).json())
        .anyMatch(alert -> alert.get("summary").asText().matches(".*\\(by cycle 2[01]\\d\\)"));
  }
}
