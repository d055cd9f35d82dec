package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class RequestedCheckpointsIT {
  @TempDir Path folder;

  @Test
  void alertsAndAnswersNeedNoPeriodicCheckpointAndAQuietJobAsksForNone() throws Exception {
    Site site = new Site(folder);
    Settings settings = site.settings("--control").with(FlinkOptions.CHECKPOINT_INTERVAL);
    Configuration flink =
        FlinkOptions.configuration(settings, false)
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(365))
            .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, folder.toUri().toString());
    try (Topics topics = new Topics(settings);
        LocalJob job = new LocalJob(flink, folder)) {
      topics.prepareJob();
      Topology.onKafka(job.env(), settings, Scoring.OFF);
      job.start(site.name);
      Patiently.until(() -> assertThat(job.health().checkpointAt()).isPositive());

      site.send(Site.USUAL.all());
      Patiently.until(() -> site.assertAlerts(Site.usualAlerts()));
      assertThat(site.ask("silence", "s0", "--for", "1h").exit()).isZero();

      long last = job.health().checkpointAt();
      Thread.sleep(FlinkOptions.BETWEEN_REQUESTED_CHECKPOINTS + 2_000);
      assertThat(job.health().checkpointAt()).isEqualTo(last);
    }
  }
}
