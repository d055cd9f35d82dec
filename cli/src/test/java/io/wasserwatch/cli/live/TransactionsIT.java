package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job that dies between saving its state and committing the alert which that state covers. */
@Tag("slow")
class TransactionsIT {
  private static final Feed FEED = new Feed().add("pump", 0, 16, Feed.raised(0, 12, 99));

  @TempDir Path folder;

  @Test
  void theNextRunCommitsTheAlert() throws Exception {
    Site site = new Site(folder);
    dieBeforeTheCommit(site);
    assertThat(site.alerts()).isEmpty();
    try (Run run = site.start()) {
      run.until(() -> assertThat(site.alerts()).hasSize(1));
      run.finishWith(FEED.undisturbed());
      assertThat(run.said()).isEmpty();
    }
  }

  @Test
  void afterTheTransactionTimeoutTheLossIsReportedAndTheAlertCanStillBeRead() throws Exception {
    Site site = new Site(folder);
    dieBeforeTheCommit(site, "--kafka-property", "transaction.timeout.ms=2000");
    Patiently.until(
        () ->
            assertThat(site.broker.admin().listTransactions().all().get())
                .anyMatch(
                    one ->
                        one.transactionalId().startsWith(site.name + "-")
                            && one.state() == TransactionState.COMPLETE_ABORT));
    try (Run run = site.start()) {
      run.until(() -> assertThat(run.said()).contains("Kafka aborted output", "read_uncommitted"));
      assertThat(run.metrics().of(CounterName.TRANSACTIONS_LOST)).isEqualTo(1);
    }
    assertThat(site.alerts()).isEmpty();
    Outcome recovered =
        Outcome.of(
            "alerts",
            "--kafka",
            site.broker.address(),
            "--alerts-topic",
            site.name + ".alerts",
            "--until-end",
            "--kafka-property",
            "isolation.level=read_uncommitted");
    assertThat(Outcome.essence(recovered.json())).isEqualTo(Outcome.essence(FEED.undisturbed()));
  }

  private static void dieBeforeTheCommit(Site site, Object... flags) throws Exception {
    site.send(FEED.all());
    Settings settings = site.settings(flags);
    Configuration flink =
        FlinkOptions.configuration(settings, false)
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofHours(1))
            .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofHours(1));
    try (LocalJob job = new LocalJob(flink, site.folder)) {
      Topology.onKafka(job.env(), settings, Scoring.OFF);
      job.start(site.name);
      Patiently.until(() -> assertThat(job.metrics().of(CounterName.ALERTS)).isEqualTo(1));
      job.savepoint(site.state().resolve("savepoints"));
    }
  }
}
