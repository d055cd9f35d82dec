package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The feed of the Compose file, on a broker that it did not start. */
class DemoFeedIT {
  private static final String TOPIC = "wasserwatch.demo";

  @TempDir Path folder;

  @Test
  void itSendsAnHourOnceAndThenKeepsStepWithTheClock() throws Exception {
    assertThat(ComposeTest.command("jobmanager")).contains("--topic=" + TOPIC);
    try (Kafka kafka = new Kafka(folder, TOPIC);
        Processes processes = new Processes(folder)) {
      List<String> args =
          ComposeTest.command("feed").stream()
              .map(arg -> arg.replace("kafka:19092", kafka.address()))
              .toList();
      Callable<List<JsonNode>> sent = kafka.follow(TOPIC, "read_committed");
      for (int run = 0; run < 2; run++) {
        Process feed = processes.wasserwatch(args);
        processes.await("the feed to start", () -> processes.output(feed).contains("Feeding"));
        Instant started = Instant.now();
        processes.await(
            "a reading from after the start",
            () -> times(sent.call()).stream().anyMatch(started::isBefore));
        assertThat(processes.stop(feed)).isZero();
      }
      Instant end = Instant.now();
      List<Instant> times = times(sent.call());
      assertThat(times)
          .isSorted()
          .doesNotHaveDuplicates()
          .hasSizeGreaterThan(3_600)
          .allMatch(end::isAfter);
    }
  }

  private static List<Instant> times(List<JsonNode> records) {
    return records.stream()
        .filter(record -> record.get("stream").asText().equals("pump-1/pressure"))
        .map(record -> record.get("time"))
        .map(
            time ->
                time.isNumber()
                    ? Instant.ofEpochMilli(time.asLong())
                    : Instant.parse(time.asText()))
        .toList();
  }
}
