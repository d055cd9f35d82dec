package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.Schemas;
import io.wasserwatch.cli.SmallFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsRunTest {
  @TempDir Path folder;

  /** Four days of readings, one every five minutes. */
  private Path table(Map<String, DoubleUnaryOperator> streams) throws IOException {
    List<String> lines = new ArrayList<>(List.of("time,stream,value"));
    for (int i = 0; i < 4 * 288; i++) {
      for (String name : new TreeSet<>(streams.keySet())) {
        lines.add(
            (SmallFleet.START + 300_000L * i)
                + ","
                + name
                + ","
                + streams.get(name).applyAsDouble(i / 288.0));
      }
    }
    return Files.write(folder.resolve("readings.csv"), lines);
  }

  @Test
  void aDiskThatOnlyFillsIsHeldToItsOwnLimitInItsOwnUnits() throws IOException {
    DoubleUnaryOperator filling = day -> 60 + 10 * day;
    Path config =
        Files.writeString(folder.resolve("limits.yaml"), "streams:\n  disk-*: {upper-limit: 90}\n");
    List<JsonNode> alerts =
        Outcome.of(
                "run",
                table(Map.of("disk-1", filling, "meter", filling)),
                "--config",
                config,
                "--detect",
                "silent")
            .json();

    assertThat(alerts)
        .extracting(
            alert ->
                String.join(
                    " ",
                    Stream.of("stream", "type", "severity", "status")
                        .map(field -> alert.get(field).asText())
                        .toList()))
        .containsExactly(
            "disk-1 limit warning firing",
            "disk-1 limit warning resolved",
            "disk-1 limit critical firing");
    assertThat(Instant.parse(alerts.get(0).get("reaches_at").asText()).toEpochMilli())
        .isCloseTo(SmallFleet.START + 3 * 86_400_000L, within(600_000L));
    assertThat(alerts.get(2).get("reaches_at").isNull()).isTrue();
    assertThat(Schemas.ALERT.faultsIn(alerts)).isEmpty();
  }

  @Test
  void aFallOfAWholeDeviceIsInfoInBothRecordsWhenOnlyARiseIsBad() throws IOException {
    Random random = new Random(2);
    DoubleUnaryOperator falling = day -> random.nextGaussian() + (day > 3 && day < 3.3 ? 50 : 100);
    DoubleUnaryOperator rising = day -> random.nextGaussian() + (day > 3 && day < 3.3 ? 150 : 100);
    Path table = table(Map.of("a/x", falling, "a/y", falling, "a/z", falling, "b/x", rising));
    List<JsonNode> alerts =
        Outcome.of("run", table, "--direction", "up", "--detect", "drift", "--min-change", 10)
            .json();

    assertThat(alerts)
        .extracting(alert -> alert.get("stream").asText() + " " + alert.get("status").asText())
        .contains("a/x firing", "a/z resolved", "b/x firing");
    assertThat(alerts)
        .allMatch(
            alert ->
                alert.get("severity").asText().equals("info")
                    == alert.get("stream").asText().startsWith("a/"));
  }

  @Test
  void limitsTheWrongWayRoundAreRefused() {
    Outcome outcome = Outcome.of("run", "absent.csv", "--lower-limit", 5, "--upper-limit", -2);

    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains("--lower-limit 5 is over --upper-limit -2");
  }
}
