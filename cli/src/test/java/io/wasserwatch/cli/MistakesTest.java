package io.wasserwatch.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "2 | rnu | did you mean 'run'?",
        "2 | run | give either files, or --kafka",
        "2 | run - --kafka localhost:9092 | give either files, or --kafka",
        "2 | run - --windw 1m | did you mean '--window'?",
        "2 | run - --window | --window",
        "2 | run - --output xml | --output",
        "2 | run - --state-dir state | --state-dir is for a live job",
        "2 | run --kafka 127.0.0.1:1 | --topic",
        "2 | send - --topic t | --kafka",
        "2 | compare - --top 0 | --top",
        "2 | inspect | FILE",
        "1 | run no-such-file.csv | no-such-file.csv",
        "1 | inspect - | ",
        "1 | run - | "
      })
  void aMistakeGetsOneLineAndItsExitCode(int exit, String line, String message) {
    Outcome outcome = Outcome.of((Object[]) line.split(" "));
    assertThat(outcome.exit()).as(outcome.err()).isEqualTo(exit);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err())
        .hasLineCount(1)
        .startsWith("wasserwatch: ")
        .contains(requireNonNullElse(message, ""))
        .doesNotContain("Exception");
  }

  @Test
  void anInputIsNeverOverwritten(@TempDir Path folder) throws IOException {
    Path input = Files.write(folder.resolve("fleet.jsonl"), SmallFleet.lines());
    assertThat(Outcome.of("run", input, "--dead-letters", input).exit()).isEqualTo(2);
    assertThat(Files.readAllLines(input)).isEqualTo(SmallFleet.lines());
  }
}
