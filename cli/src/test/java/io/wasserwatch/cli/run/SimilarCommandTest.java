package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimilarCommandTest {
  @TempDir Path folder;

  /** Three pumps for an hour. Two of them are at 30 for a minute, at different times. */
  private Path pumps() throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("time,a,b,c"));
    for (int second = 0; second < 3_600; second++) {
      int minute = second / 60;
      rows.add(
          "%s,%s,%s,%s"
              .formatted(
                  Instant.parse("2026-03-01T12:00:00Z").plusSeconds(second),
                  (minute == 40 ? 30 : 20) + random.nextGaussian(),
                  20 + random.nextGaussian(),
                  (minute == 5 ? 30.5 : 20) + random.nextGaussian()));
    }
    return Files.write(folder.resolve("pumps.csv"), rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026-03-01T12:40:30Z", "2026-03-01T12:41:00Z"})
  void theNearestWindowsOfAnyStreamAndTimeComeFirst(String at) throws IOException {
    List<JsonNode> found = Outcome.of("similar", "a", "--at", at, pumps(), "--top", 3).json();
    assertThat(found)
        .hasSize(3)
        .isSortedAccordingTo(Comparator.comparingDouble(row -> row.get("distance").asDouble()));
    assertThat(found.get(0).get("stream").asText()).isEqualTo("c");
    assertThat(found.get(0).at("/window/start").asText()).isEqualTo("2026-03-01T12:05:00Z");
    assertThat(found.get(0).get("distance").asDouble()).isBetween(0.2, 1.0);
    assertThat(found.get(1).get("distance").asDouble()).isGreaterThan(9);
  }

  @Test
  void withoutATimeItTakesTheLastWindow() throws IOException {
    assertThat(Outcome.of("similar", "b", pumps()).err())
        .contains("12:59 to 13:00 with 179 others");
  }

  @Test
  void anUnknownStreamOrTimeIsNamed() throws IOException {
    assertThat(Outcome.of("similar", "d", pumps()).err()).contains("'d' has no window");
    assertThat(Outcome.of("similar", "a", "--at", "noon", pumps()).err()).contains("--at 'noon'");
  }
}
