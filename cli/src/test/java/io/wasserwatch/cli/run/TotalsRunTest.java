package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counters and histograms, from a file in any order to alerts. */
class TotalsRunTest {
  private static final long START = 1_767_225_600_000L;
  private static final int CHANGE = 30;

  @TempDir Path folder;

  /** Forty minutes of a counter and of a cumulative histogram, which both change after thirty. */
  private Path totals() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    long bytes = 0;
    long[] counts = new long[10];
    for (int minute = 0; minute < 40; minute++) {
      for (int second = 0; second < 60; second++) {
        bytes += random.nextInt(100) + (minute < CHANGE ? 0 : 200);
        lines.add("net bytes=" + bytes + "i " + (START + 60_000L * minute + 1_000L * second));
      }
      for (int i = 0; i < 500; i++) {
        counts[random.nextInt(4) + (minute < CHANGE ? 1 : 5)]++;
      }
      lines.add(
          """
          {"resourceMetrics":[{"scopeMetrics":[{"metrics":[{"name":"latency","histogram":{"aggregationTemporality":2,\
          "dataPoints":[{"timeUnixNano":"%d000000","explicitBounds":[1,2,3,4,5,6,7,8,9],"bucketCounts":%s}]}}]}]}]}"""
              .formatted(START + 60_000L * minute, Arrays.toString(counts)));
    }
    Collections.shuffle(lines, random);
    Files.write(
        folder.resolve("net.lp"), lines.stream().filter(line -> line.startsWith("net")).toList());
    Files.write(
        folder.resolve("otlp.json"),
        lines.stream().filter(line -> !line.startsWith("net")).toList());
    return folder;
  }

  @Test
  void onlyAChangeInWhatIsAddedRaisesAnAlert() throws IOException {
    assertThat(
            Outcome.of("run", totals(), "--rate", "net/*", "--window", "1m", "--output", "json")
                .json())
        .extracting(
            alert -> alert.get("stream").asText(),
            alert -> Instant.parse(alert.get("time").asText()).toEpochMilli())
        .containsExactlyInAnyOrder(
            tuple("latency", START + 60_000L * (CHANGE + 1)),
            tuple("net/bytes/rate", START + 60_000L * (CHANGE + 1)));
  }

  @Test
  void inspectShowsRatesAndNewSamples() throws IOException {
    assertThat(Outcome.of("inspect", totals(), "--rate", "net/*", "--output", "json").json())
        .extracting(
            one -> one.get("kind").asText(),
            one -> one.get("count").asInt(),
            one -> one.get("max").asDouble())
        .containsExactly(tuple("histogram", 39 * 500, 9.0), tuple("reading", 40 * 60 - 1, 299.0));
  }
}
