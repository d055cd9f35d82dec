package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class MetricsIT {
  @Test
  void everyMetricIsThereBeforeTheFirstRecordAndThenCounts(@TempDir Path folder) throws Exception {
    Site site = new Site(folder);
    try (Run run = site.start("--web-ui", "--state-backend", "rocksdb")) {
      Rest rest = new Rest(URI.create(run.said().replaceFirst("(?s).* at (\\S+).*", "$1")));
      List<String> names =
          new ArrayList<>(List.of("reason.late.dead_letters", "type.near-duplicate.alerts"));
      // Only bounded input has an end to leave samples at.
      EnumSet.complementOf(EnumSet.of(CounterName.SAMPLES_LEFT_OVER))
          .forEach(count -> names.add(count.metricName()));
      EnumSet.allOf(GaugeName.class).forEach(level -> names.add(level.metricName()));
      run.until(
          () -> {
            StringBuilder shown = new StringBuilder();
            for (JsonNode vertex : rest.json(rest.job()).path("vertices")) {
              shown.append(
                  rest.page(rest.job() + "/vertices/" + vertex.get("id").asText() + "/metrics"));
            }
            assertThat(names).allMatch(name -> shown.indexOf("." + name + "\"") >= 0);
          });

      site.sendToOnePartition(Site.USUAL.all());
      run.untilAlerted(Site.usualAlerts(), Feed.END);
      run.untilCounted(CounterName.WINDOWS, 5 * (Feed.END - 1));
      site.sendToOnePartition(Site.USUAL.between(0, 0.5).subList(0, 1));
      run.until(
          () ->
              assertThat(site.deadLetters())
                  .extracting(letter -> letter.get("cause").asText())
                  .containsExactly("late"));

      assertThat(rest.page(rest.job() + "/checkpoints/config")).contains("RocksDB");
      JobMetrics metrics = run.metrics();
      assertThat(metrics.of(CounterName.RECORDS)).isEqualTo(Site.USUAL.all().size() + 1);
      assertThat(metrics.of(CounterName.DEAD_LETTERS)).isEqualTo(1);
      assertThat(metrics.of(CounterName.ALERTS) + metrics.of(CounterName.ALERTS_RESOLVED))
          .isEqualTo(Site.usualAlerts().size());
      assertThat(metrics.of(CounterName.MATCH_QUERIES)).isPositive();
      assertThat(metrics.of(CounterName.MATCH_CANDIDATES)).isPositive();
      assertThat(metrics.of(GaugeName.STREAMS_WARMING_UP).sum()).isZero();
      assertThat(metrics.of(GaugeName.EVENT_TIME_LAG).sum())
          .isCloseTo(System.currentTimeMillis() - Feed.START - 1_000L * Feed.END, within(30_000L));
    }
  }
}
