package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LearnFromTest {
  @TempDir Path folder;

  /**
   * Two sensors that move together, every five seconds. From a minute on, the first is higher or
   * the second turns.
   */
  private Path table(String name, Instant start, int minutes, int changesAt, double shift, int sign)
      throws IOException {
    Random random = new Random(name.hashCode());
    StringBuilder text = new StringBuilder("time,a,b\n");
    for (int row = 0; row < 12 * minutes; row++) {
      double load = random.nextGaussian();
      boolean changed = row >= 12 * changesAt;
      text.append(
          start.plusSeconds(5L * row)
              + ","
              + (load + (changed ? shift : 0))
              + ","
              + (50 + (changed ? sign : 1) * load + 0.05 * random.nextGaussian())
              + "\n");
    }
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2020-01-01T00:00:00Z", "2030-01-01T00:00:00Z"})
  void theFirstWindowIsJudgedHoweverOldTheHistoryIsAndTheHistoryRaisesNothing(String then)
      throws IOException {
    Path history = table("history.csv", Instant.parse(then), 100, 98, 30, 1);
    Outcome run =
        Outcome.of(
            "run",
            table("now.csv", Instant.parse("2026-01-01T00:00:00Z"), 3, 0, -30, 1),
            "--learn-from",
            history);
    assertThat(run.json())
        .extracting(alert -> alert.get("stream").asText() + " " + alert.get("time").asText())
        .containsExactly("a 2026-01-01T00:01:00Z");
    assertThat(run.err())
        .contains(
            "Learned the history of 2 streams.",
            "The history fits 2 streams.",
            "0 streams still warming up");
  }

  @Test
  void aHistoryThatFitsNoStreamGetsAWarning() throws IOException {
    Path history = table("history.csv", Instant.EPOCH.plus(Duration.ofDays(18_000)), 20, 20, 0, 1);
    String record = "{\"stream\":\"other\",\"time\":1767225600,\"values\":[1,2,3]}";
    assertThat(Outcome.withInput(record, "run", "-", "--learn-from", history).err())
        .contains("warning: --learn-from fits no new stream");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "never"})
  void aDeviceStartsWithItsHistoryToo(String acceptAfter) throws IOException {
    Path history = table("history.csv", Instant.EPOCH.plus(Duration.ofDays(18_000)), 60, 60, 0, 1);
    assertThat(
            Outcome.of(
                    "run",
                    table("now.csv", Instant.parse("2026-01-01T00:00:00Z"), 6, 2, 0, -1),
                    "--learn-from",
                    history,
                    "--detect",
                    "joint",
                    "--accept-after",
                    acceptAfter)
                .json())
        .extracting(alert -> alert.get("type").asText() + " " + alert.get("time").asText())
        .containsExactly("joint 2026-01-01T00:03:00Z");
  }

  @Test
  void aHistoryWithoutDataIsRefused() throws IOException {
    Outcome run =
        Outcome.of(
            "run",
            table("now.csv", Instant.parse("2026-01-01T00:00:00Z"), 3, 0, 0, 1),
            "--learn-from",
            Files.writeString(folder.resolve("empty.csv"), ""));
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("--learn-from holds no window");
  }
}
