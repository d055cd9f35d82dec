package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class FaultsIT {
  private static final Feed FEED = Site.USUAL;

  @TempDir Path folder;

  @Test
  void stateMovesBetweenParallelismsAndBackends() throws Exception {
    Site site = new Site(folder);
    advance(site, 0, 14.5, "heap", 1);
    advance(site, 14.5, 20.5, "rocksdb", 3);

    site.send(FEED.between(20.5, 26.5));
    try (Run dies = site.start("--state-backend", "rocksdb", "--parallelism", 2)) {
      dies.untilAlerted(Site.usualAlerts(), 26);
    }
    assertThatThrownBy(site::start).hasMessageContaining("resume it with --state-backend rocksdb");
    advance(site, 26.5, 32.5, "rocksdb", 1);

    site.send(FEED.between(32.5, Feed.END));
    try (Run run = site.start("--parallelism", 2)) {
      run.finishWith(Site.usualAlerts());
      assertThat(run.metrics().of(GaugeName.STREAMS).sum()).isEqualTo(5);
      assertThat(run.said()).isEmpty();
    }
  }

  private static void advance(Site site, double from, double to, String backend, int parallelism)
      throws Exception {
    site.send(FEED.between(from, to));
    try (Run run = site.start("--state-backend", backend, "--parallelism", parallelism)) {
      run.untilAlerted(Site.usualAlerts(), to);
      run.stop();
    }
  }

  @Test
  void theJobOutlastsARestartOfTheBroker() throws Exception {
    Site site = new Site(folder);
    site.send(FEED.between(0, 16.5));
    try (Run run = site.start()) {
      run.untilAlerted(Site.usualAlerts(), 16);
      site.send(FEED.between(16.5, 26.5));
      site.broker.restartAfter(Duration.ofSeconds(2));
      site.awaitPartitions(site.topic(), 3);
      site.send(FEED.between(26.5, Feed.END));
      run.finishWith(Site.usualAlerts());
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
    advance(site, 0, 14.5, "heap", 1);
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
