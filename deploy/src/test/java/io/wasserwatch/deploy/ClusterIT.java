package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One run of the job jar, as the chart renders it, in which a TaskManager is killed and replaced.
 */
class ClusterIT {
  /** However slow the machine, no record is late and no window closes by the wall clock. */
  private static final String VALUES =
      """
      storage: %s
      taskManager: {slots: 1, memory: 1280m}
      options: {kafka: "%s", checkpoint-interval: 2s, lateness: 5m, idle: 1h}
      """;

  @TempDir static Path home;
  private static Reported reported;
  private static List<JsonNode> alerts;
  private static List<JsonNode> deadLetters;
  private static JsonNode checkpoints;
  private static JsonNode checkpointing;
  private static Path savepoint;

  @BeforeAll
  static void loseATaskManager() throws Exception {
    reported = new Reported();
    try (Kafka kafka = new Kafka(home, "readings", Kafka.ALERTS);
        Processes processes = new Processes(home, Cluster.ENVIRONMENT)) {
      // Flink provides two of these codecs, and the job jar the third.
      kafka.send("readings", "lz4", Pumps.between(0, 24));
      kafka.send("readings", "none", List.of(TextNode.valueOf("no record")));
      Chart chart = Chart.with(VALUES.formatted(home.resolve("storage").toUri(), kafka.address()));
      Cluster cluster = new Cluster(chart, home, processes, reported.insteadOfTheReporterIn(chart));
      cluster.startJobManager();
      Process victim = cluster.startTaskManager();
      cluster.startTaskManager();
      int expected = Pumps.alerts().size();
      Callable<List<JsonNode>> committed = kafka.follow(Kafka.ALERTS, "read_committed");
      Callable<List<JsonNode>> written = kafka.follow(Kafka.ALERTS, "read_uncommitted");
      processes.await("a committed alert", () -> !committed.call().isEmpty());

      // It dies with episodes open, and most likely with this alert in its last checkpoint.
      kafka.send("readings", "snappy", Pumps.between(24, 28));
      JsonNode next = Pumps.alert(2, "firing").get("id");
      processes.await(
          "a further alert",
          () -> written.call().stream().anyMatch(alert -> alert.get("id").equals(next)));
      processes.kill(victim);

      kafka.send("readings", "zstd", Pumps.between(28, Pumps.MINUTES));
      cluster.startTaskManager();
      processes.await("the other alerts", () -> committed.call().size() >= expected);
      checkpoints = cluster.job("/checkpoints");
      checkpointing = cluster.job("/checkpoints/config");
      savepoint = Path.of(cluster.stopWithSavepoint());
      alerts = committed.call();
      deadLetters = kafka.follow("wasserwatch.dead-letters", "read_committed").call();
    } finally {
      reported.close();
    }
  }

  @Test
  void theAlertsAreThoseOfAnUndisturbedRun() throws IOException {
    assertThat(checkpoints.at("/counts/restored").asInt()).isPositive();
    assertThat(Pumps.alerts())
        .extracting(alert -> alert.get("type").asText() + " " + alert.get("status").asText())
        .contains(
            "drift firing", "drift resolved", "near-duplicate firing", "near-duplicate resolved");
    assertThat(essence(alerts)).isEqualTo(essence(Pumps.alerts()));
    assertThat(deadLetters).singleElement().asString().contains("no record");
  }

  @Test
  void stateIsInRocksDbAndGoesToTheChartsStorage() {
    assertThat(checkpointing.get("state_backend").asText()).contains("RocksDB");
    assertThat(checkpoints.at("/latest/restored/external_path").asText())
        .contains(home + "/storage/wasserwatch/checkpoints/");
    assertThat(savepoint).hasParent(home.resolve("storage/wasserwatch/savepoints"));
  }

  @Test
  void theJobReportsEveryMetricOfTheDashboardAndTheRules() throws IOException {
    assertThat(reported.names()).containsAll(Queries.metrics());
  }

  @Test
  void everyQueryOfTheDashboardFindsData() throws Exception {
    String promtool = Processes.installed("promtool");
    Path test = home.resolve("dashboard-test.json");
    new ObjectMapper().writeValue(test.toFile(), reported.testOf(Queries.ofDashboard()));
    try (Processes processes = new Processes(home)) {
      assertThat(processes.run(promtool, "test", "rules", test)).contains("SUCCESS");
    }
  }

  private static List<String> essence(List<JsonNode> alerts) {
    return alerts.stream()
        .map(
            alert ->
                Stream.of("time", "stream", "type", "status", "reason", "match", "id")
                    .map(key -> alert.path(key).asText())
                    .collect(Collectors.joining(" ")))
        .sorted()
        .toList();
  }
}
