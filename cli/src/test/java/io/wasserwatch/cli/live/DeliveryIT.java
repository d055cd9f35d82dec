package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.terminal.Scratch;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Exactly once, on a broker that aborts and forgets transactions within seconds. */
@Tag("slow")
class DeliveryIT {
  private static final Feed FEED = new Feed().add("pump", 0, 16, Feed.raised(0, 12, 99));

  /** A record to a batch, so that the broker refuses them one by one. */
  private static final Object[] FLAGS = {
    "--kafka-property", "transaction.timeout.ms=2000", "--kafka-property", "batch.size=1"
  };

  private static Broker broker;
  @TempDir Path folder;

  @BeforeAll
  static void startBroker(@TempDir Path folder) throws Exception {
    broker =
        new Broker(
            folder,
            LocalBroker.free(0),
            Map.of(
                "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500",
                "transactional.id.expiration.ms", "4000",
                "transaction.remove.expired.transaction.cleanup.interval.ms", "500",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found", "true"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void abortedOutputIsWrittenOnceThroughFurtherCrashesAndAfterTheBrokerHasForgotten()
      throws Exception {
    Site site = new Site(broker, "aborted", folder, 3);
    Topics.prepare(site.settings());
    // Each transaction now fails halfway, with the alert already on its topic.
    limitRecords("aborted.alerts.open", 200);
    site.send(FEED.all());
    try (Run run = site.start(FLAGS)) {
      Patiently.until(() -> assertThat(uncommittedAlerts(site)).hasSizeGreaterThanOrEqualTo(2));
    }
    Patiently.until(
        () -> assertThat(outputTransactions(site)).contains(TransactionState.COMPLETE_ABORT));
    awaitForgotten(site);
    assertThat(site.alerts()).isEmpty();
    Path crashed = folder.resolve("crashed");
    copy(site.state(), crashed);

    limitRecords("aborted.alerts.open", 1 << 20);
    try (Run run = site.start(FLAGS)) {
      run.untilAlerted(FEED.undisturbed(), Feed.END);
    }

    // As if the job had died after that commit, and before its next checkpoint.
    Scratch.delete(site.state());
    copy(crashed, site.state());
    awaitForgotten(site);
    try (Run run = site.start(FLAGS)) {
      run.finishWith(FEED.undisturbed());
      assertThat(run.said()).isEmpty();
    }
  }

  @Test
  void withoutRightsToTheTopicOfOpenAlertsTheJobWarnsAndRepeatsNothingAfterAStop()
      throws Exception {
    Site site = new Site(broker, "denied", folder, 3);
    broker
        .admin()
        .createAcls(
            List.of(
                new AclBinding(
                    new ResourcePattern(
                        ResourceType.TOPIC, "denied.alerts.open", PatternType.LITERAL),
                    new AccessControlEntry(
                        "User:*", "*", AclOperation.ALL, AclPermissionType.DENY))))
        .all()
        .get();
    site.send(FEED.all());
    try (Run run = site.start("--checkpoint-interval", "10m")) {
      run.untilCounted(CounterName.ALERTS, 1);
      run.stop();
      assertThat(run.said()).contains("create the compacted topic 'denied.alerts.open'");
    }
    awaitForgotten(site);
    try (Run run = site.start()) {
      run.finishWith(FEED.undisturbed());
    }
    assertThat(site.firing()).containsExactly("drift pump");
  }

  @Test
  void aTransactionThatAnEarlierJobLeftOpenHoldsUpNoConsumer() throws Exception {
    Site site = new Site(broker, "left", folder, 3);
    site.send(FEED.all());
    try (KafkaProducer<String, String> killed =
        broker.producer(
            Map.of("transactional.id", "left-alerts-0-7", "transaction.timeout.ms", "900000"))) {
      killed.initTransactions();
      killed.beginTransaction();
      killed.send(new ProducerRecord<>("left.alerts", "{}")).get();
      try (Run run = site.start()) {
        run.finishWith(FEED.undisturbed());
      }
    }
  }

  private static List<JsonNode> uncommittedAlerts(Site site) {
    return site.ask(
            "alerts",
            "--alerts-topic",
            site.name + ".alerts",
            "--until-end",
            "--kafka-property",
            "isolation.level=read_uncommitted")
        .json();
  }

  private static List<TransactionState> outputTransactions(Site site) throws Exception {
    return broker.admin().listTransactions().all().get().stream()
        .filter(one -> one.transactionalId().startsWith(site.name + "-output-"))
        .map(TransactionListing::state)
        .toList();
  }

  private static void awaitForgotten(Site site) throws Exception {
    Patiently.until(() -> assertThat(outputTransactions(site)).isEmpty());
  }

  private static void limitRecords(String topic, int bytes) throws Exception {
    AlterConfigOp limit =
        new AlterConfigOp(
            new ConfigEntry("max.message.bytes", "" + bytes), AlterConfigOp.OpType.SET);
    broker
        .admin()
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(limit)))
        .all()
        .get();
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(one -> !Files.isSymbolicLink(one)).toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }
}
