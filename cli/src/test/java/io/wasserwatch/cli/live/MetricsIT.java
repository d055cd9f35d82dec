package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.Tally;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Level;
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
      EnumSet.complementOf(EnumSet.of(Count.SAMPLES_LEFT_OVER))
          .forEach(count -> names.add(count.metricName()));
      EnumSet.allOf(Level.class).forEach(level -> names.add(level.metricName()));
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
      run.untilCounted(Count.WINDOWS, 5 * (Feed.END - 1));
      site.sendToOnePartition(Site.USUAL.between(0, 0.5).subList(0, 1));
      run.until(
          () ->
              assertThat(site.deadLetters())
                  .extracting(letter -> letter.get("cause").asText())
                  .containsExactly("late"));

      assertThat(rest.page(rest.job() + "/checkpoints/config")).contains("RocksDB");
      Tally tally = run.tally();
      assertThat(tally.of(Count.RECORDS)).isEqualTo(Site.USUAL.all().size() + 1);
      assertThat(tally.of(Count.DEAD_LETTERS)).isEqualTo(1);
      assertThat(tally.of(Count.ALERTS) + tally.of(Count.ALERTS_RESOLVED))
          .isEqualTo(Site.usualAlerts().size());
      assertThat(tally.of(Count.MATCH_QUERIES)).isPositive();
      assertThat(tally.of(Count.MATCH_CANDIDATES)).isPositive();
      assertThat(tally.of(Level.STREAMS_WARMING_UP).sum()).isZero();
      assertThat(tally.of(Level.EVENT_TIME_LAG).sum())
          .isCloseTo(System.currentTimeMillis() - Feed.START - 1_000L * Feed.END, within(30_000L));
    }
  }
}
