package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One CSV file with a reading a minute in each column. */
class WideTableTest {
  @TempDir Path folder;
  private final Random random = new Random(1);

  private List<JsonNode> alerts(String columns, IntFunction<String> cells, String option)
      throws IOException {
    Stream<String> rows =
        IntStream.range(0, 3_000)
            .mapToObj(row -> (1_767_225_600L + 60L * row) + "," + cells.apply(row));
    Path table =
        Files.write(
            folder.resolve("plant.csv"),
            Stream.concat(Stream.of("time," + columns), rows).toList());
    return Outcome.of("run", table, option).json();
  }

  @ParameterizedTest
  @CsvSource({
    "tank-1/level,tank-4/level,1",
    "flow m3/h,flow l/min,0",
    "rain (mm/day),rain (in/day),0"
  })
  void aRescaledCopyIsFoundBetweenDevicesThatTheColumnsName(String one, String other, int alerts)
      throws IOException {
    IntFunction<String> cells =
        row -> {
          double value = Math.rint(180 + 40 * random.nextGaussian()) / 10;
          return value + "," + (4 + value / 4);
        };

    assertThat(alerts(one + "," + other, cells, "--detect=near-duplicate")).hasSize(alerts);
  }

  @Test
  void oneReadingAcrossNorthIsNoEarlyAlertOfADeclaredAngle() throws IOException {
    // A stream takes a file's rows 256 at a time, so this one's window is looked at while it is
    // open.
    IntFunction<String> cells =
        row ->
            String.valueOf(
                row == 11 * 256 - 10 ? 1 : Math.rint(3_400 + 60 * random.nextGaussian()) / 10);

    assertThat(alerts("vane", cells, "--angle=*")).isEmpty();
  }
}
