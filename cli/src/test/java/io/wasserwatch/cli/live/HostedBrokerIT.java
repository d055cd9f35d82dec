package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.sink.AlertJson;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A broker as strict as a hosted one, and one that comes late. */
@Tag("slow")
class HostedBrokerIT {
  private static Broker broker;

  @TempDir Path folder;

  /** Refuses every setting for segments, as MSK Serverless does. */
  public static final class NoSegments implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (!topic.topic().startsWith("__")
          && topic.configs().keySet().stream().anyMatch(key -> key.startsWith("segment."))) {
        throw new PolicyViolationException("segments cannot be configured");
      }
    }

    @Override
    public void configure(Map<String, ?> none) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void startBroker(@TempDir Path folder) throws Exception {
    broker =
        new Broker(
            folder,
            LocalBroker.free(0),
            Map.of(
                "auto.create.topics.enable", "false",
                "create.topic.policy.class.name", NoSegments.class.getName(),
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found", "true"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void detectionGoesOnWithoutTheTopicOfWindowsAndCountsWhatIsDropped() throws Exception {
    Site site = new Site(broker, "deleted", folder, 3);
    try (Run run = site.start("--control")) {
      broker.admin().deleteTopics(List.of("deleted.windows")).all().get();
      site.send(Site.USUAL.all());
      run.untilAlerted(Site.usualAlerts(), Feed.END);
      run.until(() -> assertThat(run.said()).contains("detection goes on without them"));
      assertThat(run.metrics().of(CounterName.STATUSES_DROPPED)).isPositive();
      assertThat(site.ask("status", "--stream", "*").json()).hasSize(5);
      run.stop();
    }
  }

  @Test
  void withoutTransactionsOneLineNamesTheDeliveryThatWorks() throws Exception {
    Site site = new Site(broker, "plain", folder, 3);
    ResourcePattern ids =
        new ResourcePattern(ResourceType.TRANSACTIONAL_ID, "plain", PatternType.PREFIXED);
    AclBinding denial =
        new AclBinding(
            ids, new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.DENY));
    broker.admin().createAcls(List.of(denial)).all().get();
    site.send(Site.USUAL.all());
    Outcome refused = Outcome.of(Stream.concat(Stream.of("run"), site.flags().stream()).toArray());
    assertThat(refused.exit()).isEqualTo(1);
    assertThat(refused.err()).hasLineCount(1).contains("--delivery at-least-once");
    try (Run run = site.start("--delivery", "at-least-once")) {
      run.finishWith(Site.usualAlerts());
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void alertsWaitsForItsBrokerAndItsTopicAndOutlastsAnOutage() throws Exception {
    // Far longer outages than these timeouts must not matter.
    List<String> flags =
        List.of(
            "--kafka",
            broker.address(),
            "--topic",
            "late.alerts",
            "--kafka-property",
            "default.api.timeout.ms=1000",
            "--kafka-property",
            "request.timeout.ms=1000");
    broker.stop();
    try (Product alerts = new Product(folder, Map.of(), "alerts", flags)) {
      try {
        alerts.until(
            () -> assertThat(alerts.printed()).contains("Waiting: no Kafka broker answers"));
      } finally {
        broker.start();
      }
      alerts.until(
          () -> assertThat(alerts.printed()).contains("Waiting: there is no topic 'late.alerts'"));
      Site site = new Site(broker, "late", folder, 1);
      alerts.until(() -> assertThat(alerts.printed()).contains("Waiting for alerts"));
      broker.stop();
      try {
        alerts.until(
            () ->
                assertThat(alerts.printed())
                    .containsSubsequence("Waiting for alerts", "Waiting: no Kafka broker"));
      } finally {
        broker.start();
      }
      site.awaitPartitions("late.alerts", 1);
      site.send(
          "late.alerts",
          List.of(new Feed.Entry(0, "pump", AlertJson.of(Made.drift("pump", 1)).toString())),
          any -> 0);
      alerts.until(
          () ->
              assertThat(alerts.printed()).contains("Kafka answers again.", "\"stream\":\"pump\""));
      assertThat(alerts.ctrlC()).isZero();
      assertThat(alerts.printed()).as("Kafka's own log").doesNotContain("INFO", "WARN");
    }
  }
}
