package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringTest {
  private static final String PREFIX =
      "flink_taskmanager_job_task_operator_" + CounterName.GROUP + "_";

  @TempDir Path folder;

  /** ClusterIT compares the whole names, and Flink's own, with what a running job reports. */
  @Test
  void theDashboardAndTheRulesNameOnlyMetricsThatTheJobHas() throws IOException {
    List<String> ofTheJob =
        Stream.concat(
                Stream.of(CounterName.values()).map(CounterName::metricName),
                Stream.of(GaugeName.values()).map(GaugeName::metricName))
            .toList();
    assertThat(Queries.metrics())
        .filteredOn(name -> name.contains(CounterName.GROUP))
        // Flink puts a label's key into the name.
        .map(name -> name.replaceFirst(PREFIX + "(type_|reason_|severity_)?", ""))
        .isNotEmpty()
        .isSubsetOf(ofTheJob);
  }

  @Test
  void promtoolAcceptsTheConfigurationAndTheRulesFireWhenTheyShould() throws Exception {
    String promtool = Processes.installed("promtool");
    try (Processes processes = new Processes(folder)) {
      assertThat(
              processes.run(
                  promtool,
                  "check",
                  "config",
                  Path.of("prometheus/prometheus.yml").toAbsolutePath()))
          .contains("rules found");
      assertThat(
              processes.run(
                  promtool,
                  "test",
                  "rules",
                  Path.of("src/test/resources/rules-test.yml").toAbsolutePath()))
          .contains("SUCCESS");
    }
  }
}
