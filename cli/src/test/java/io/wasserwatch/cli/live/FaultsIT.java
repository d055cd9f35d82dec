package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.local.StateFolder;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.SchedulerExecutionMode;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class FaultsIT {
  private static final Feed FEED = Site.USUAL;

  @TempDir Path folder;

  @Test
  void aPauseThatIsLongerThanIdleClosesNoHalfFilledWindow() throws Exception {
    Site site = new Site(folder);
    stopAt(site, 28.5);
    site.send(FEED.between(28.5, Feed.END));
    try (Run run = site.start("--idle", "200ms", "--detect", "drift,near-duplicate")) {
      run.finishWith(Site.usualAlerts());
    }
  }

  private static void stopAt(Site site, double second) throws Exception {
    site.send(FEED.between(0, second));
    try (Run run = site.start()) {
      run.untilAlerted(Site.usualAlerts(), second);
      run.stop();
    }
  }

  @Test
  void stateThatCannotBeWrittenIsNamedWithItsCureAndFailsTheStop() throws Exception {
    Site site = new Site(folder);
    site.send(FEED.between(0, 14.5));
    try (Run run = site.start()) {
      run.untilAlerted(Site.usualAlerts(), 14);
      // A file in a folder's place stops even root from writing.
      Path checkpoints = site.state().resolve("checkpoints");
      Path moved = Files.move(checkpoints, folder.resolve("moved"));
      Files.createFile(checkpoints);
      run.until(
          () ->
              assertThat(run.said())
                  .contains(
                      "the state cannot be written: " + site.state(), "MB free", "--state-dir"));
      Files.delete(checkpoints);
      Files.move(moved, checkpoints);
      run.until(() -> assertThat(run.said()).contains("The job runs again."));
      Files.delete(site.state().resolve("savepoints"));
      Files.createFile(site.state().resolve("savepoints"));
      assertThatThrownBy(run::stop)
          .hasMessageContainingAll("without a last save", "cannot be written");
    }
  }

  @Test
  void reactiveModeResumesAndScalesEveryStepAndStillWritesAndAnswersOnce() throws Exception {
    Site site = new Site(folder);
    stopAt(site, 14.5);
    Settings settings = site.settings("--control", "--parallelism", 2);
    Topics.prepare(settings);
    Configuration flink =
        FlinkOptions.configuration(settings, false)
            .set(JobManagerOptions.SCHEDULER_MODE, SchedulerExecutionMode.REACTIVE);
    try (StateFolder state = new StateFolder(site.state())) {
      state.applyTo(flink, FlinkOptions.Backend.HEAP);
      try (LocalJob job = new LocalJob(flink, folder)) {
        Topology.onKafka(job.env(), settings, Scoring.OFF);
        job.start(site.name);
        site.send(FEED.between(14.5, Feed.END));
        Patiently.until(() -> site.assertAlerts(Site.usualAlerts()));
        site.ask("relearn", "s0").json();
        assertThat(job.health().failure()).isNull();
      }
    }
    assertThat(site.broker.committed(site.name + ".answers"))
        .filteredOn(answer -> answer.has("applied"))
        .hasSize(1);
  }

  @Test
  void rocksDbResumesFromIncrementalCheckpointsThoughTheFolderMovesAfterEachCrash()
      throws Exception {
    Site site = new Site(folder);
    Settings settings = site.settings("--state-backend", "rocksdb");
    Topics.prepare(settings);
    Path place = site.state();
    double sent = 0;
    for (double until : new double[] {14.5, 26.5, Feed.END}) {
      // Small files would be stored inside the metadata.
      Configuration flink =
          FlinkOptions.configuration(settings, false)
              .set(CheckpointingOptions.FS_SMALL_FILE_THRESHOLD, MemorySize.ZERO);
      try (StateFolder state = new StateFolder(place)) {
        assertThat(state.applyTo(flink, FlinkOptions.Backend.ROCKSDB).isPresent())
            .isEqualTo(sent > 0);
        try (LocalJob job = new LocalJob(flink, state.emptyWorkFolder(folder))) {
          Topology.onKafka(job.env(), settings, Scoring.OFF);
          job.start(site.name);
          site.send(FEED.between(sent, until));
          List<JsonNode> due =
              Site.usualAlerts().stream().filter(alert -> Feed.secondOf(alert) < until).toList();
          Patiently.until(
              () -> assertThat(Outcome.essence(site.alerts())).containsAll(Outcome.essence(due)));
          long now = System.currentTimeMillis();
          Patiently.until(() -> assertThat(job.health().checkpointAt()).isGreaterThan(now));
          assertThat(job.health().failure()).isNull();
        }
      }
      sent = until;
      place = Files.move(place, folder.resolve("moved #" + until));
    }
    site.assertAlerts(Site.usualAlerts());

    try (Stream<Path> files = Files.walk(place);
        StateFolder state = new StateFolder(place)) {
      for (Path file : files.filter(one -> one.getParent().endsWith("shared")).toList()) {
        Files.delete(file);
      }
      assertThatThrownBy(() -> state.applyTo(new Configuration(), FlinkOptions.Backend.ROCKSDB))
          .hasMessageContainingAll("/shared/", "is missing");
    }
  }

  @Test
  void streamsMayMoveToPartitionsThatAreAdded() throws Exception {
    Site site = new Site(Broker.shared(), "growing", folder, 1);
    site.sendToOnePartition(FEED.between(0, 16.5));
    try (Run run = site.start("--lateness", "10s", "--parallelism", 2)) {
      run.untilAlerted(Site.usualAlerts(), 6);
      site.broker
          .admin()
          .createPartitions(Map.of(site.topic(), NewPartitions.increaseTo(3)))
          .all()
          .get();
      site.awaitPartitions(site.topic(), 3);
      // The job has --lateness to find them in.
      site.send(FEED.between(16.5, 25));
      run.untilCounted(CounterName.RECORDS, FEED.between(0, 25).size());
      site.send(FEED.between(25, Feed.END));
      run.finishWith(Site.usualAlerts());
    }
  }

  @Test
  void aTopicThatIsDeletedOrNoLongerNamedHoldsNothingUp() throws Exception {
    Site site = new Site(folder);
    String deleted = site.topic() + "-deleted";
    String dropped = site.topic() + "-dropped";
    site.create(deleted, 1);
    site.create(dropped, 1);
    site.send(FEED.between(0, 14.5));
    try (Run run = site.start("--topic-pattern", site.topic() + ".*")) {
      run.untilAlerted(Site.usualAlerts(), 14);
      site.broker.admin().deleteTopics(List.of(deleted)).all().get();
      site.send(FEED.between(14.5, 26.5));
      run.untilAlerted(Site.usualAlerts(), 26);
      run.stop();
    }
    site.send(dropped, List.of(new Feed.Entry(0, "x", "would be a dead letter")), stream -> 0);
    site.send(FEED.between(26.5, Feed.END));
    try (Run run = site.start()) {
      run.finishWith(Site.usualAlerts());
    }
  }

  @Test
  void aTopicThatWasMadeAgainAndHasFilledPastTheOldOffsetsIsReadFromItsStart() throws Exception {
    Site site = new Site(folder);
    stopAt(site, 14.5);
    site.broker.admin().deleteTopics(List.of(site.topic())).all().get();
    Patiently.until(
        () -> assertThatCode(() -> site.create(site.topic(), 3)).doesNotThrowAnyException());
    site.send(FEED.between(14.5, Feed.END));
    try (Run run = site.start()) {
      run.finishWith(Site.usualAlerts());
      assertThat(run.said()).containsOnlyOnce(site.topic() + " was deleted and made again");
    }
  }
}
