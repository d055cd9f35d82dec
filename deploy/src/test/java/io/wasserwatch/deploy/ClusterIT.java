package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One run of the job jar, as the chart renders it, in which a TaskManager is killed and replaced.
 * It logs in by OAuth, with a class from an added jar.
 */
class ClusterIT {
  /** However slow the machine, no record is late and no window closes by the wall clock. */
  private static final String VALUES =
      """
      storage: %s
      taskManager: {slots: 1, memory: 1280m}
      options:
        lateness: 5m
        idle: 1h
        kafka-property: {default.api.timeout.ms: 60000, request.timeout.ms: 30000}
      """;

  @TempDir static Path home;
  private static Reported reported;
  private static List<JsonNode> alerts;
  private static List<JsonNode> printed;
  private static List<JsonNode> deadLetters;
  private static JsonNode checkpoints;
  private static JsonNode checkpointing;
  private static Path savepoint;

  @BeforeAll
  static void loseATaskManager() throws Exception {
    reported = new Reported();
    Map<String, String> environment = new HashMap<>(Cluster.ENVIRONMENT);
    environment.put("CLIENT_SECRET", Issuer.SECRET);
    try (Issuer issuer = new Issuer();
        Kafka kafka = new Kafka(home, issuer::broker, "readings", Kafka.ALERTS);
        Processes processes = new Processes(home, environment)) {
      // Flink provides two of these codecs, and the job jar the third.
      kafka.send("readings", "lz4", Pumps.between(0, 24));
      kafka.send("readings", "none", List.of(TextNode.valueOf("no record")));
      Chart chart = Chart.with(VALUES.formatted(home.resolve("storage").toUri()), issuer.values());
      Cluster cluster = new Cluster(chart, home, processes, reported.insteadOfTheReporterIn(chart));
      Issuer.addLoginTo(home.resolve("lib"));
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
      printed = printAlerts(chart, processes);
    } finally {
      reported.close();
    }
  }

  /** Runs the launcher as the chart's console would be run. */
  private static List<JsonNode> printAlerts(Chart chart, Processes processes) throws Exception {
    JsonNode console = chart.the("Deployment").at("/spec/template/spec/containers/0");
    // Laid out as a release, since in a checkout the launcher may start a build.
    Path release = Files.createDirectories(home.resolve("release/bin")).getParent();
    Files.copy(Path.of("../wasserwatch"), release.resolve("bin/wasserwatch"));
    Files.createSymbolicLink(
        release.resolve("wasserwatch.jar"), Path.of("../cli/target/wasserwatch.jar").toRealPath());
    Issuer.addLoginTo(release.resolve("jars"));
    String lines =
        processes.run(
            "env",
            "JAVA_OPTS=" + console.at("/env/0/value").asText(),
            "WASSERWATCH_CLASSPATH=" + release.resolve("jars") + "/*",
            "WASSERWATCH_CACHE=none",
            "bash",
            release.resolve("bin/wasserwatch"),
            "alerts",
            "--until-end",
            "--config=" + home.resolve("etc/wasserwatch/options.yaml"));
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
  }

  @Test
  void theAlertsAreThoseOfAnUndisturbedRun() throws IOException {
    assertThat(checkpoints.at("/counts/restored").asInt()).isPositive();
    assertThat(Pumps.alerts())
        .extracting(alert -> alert.get("type").asText() + " " + alert.get("status").asText())
        .contains(
            "drift firing", "drift resolved", "near-duplicate firing", "near-duplicate resolved");
    assertThat(alerts).containsExactlyInAnyOrderElementsOf(Pumps.alerts());
    assertThat(deadLetters).singleElement().asString().contains("no record");
  }

  @Test
  void aCommandLogsInWithAnAddedJarToo() {
    assertThat(printed).containsExactlyInAnyOrderElementsOf(alerts);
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
}
