package io.wasserwatch.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.job.kafka.OpenAlertsTopic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An alert that stays open after the alerts topic has deleted its record. */
@Tag("slow")
class RetentionIT {
  private static final Feed FEED =
      new Feed()
          .add("lasting", 0, 40, Feed.raised(0, 12, 30))
          .add("brief", 0, 40, Feed.raised(500, 12, 15));

  @TempDir Path folder;

  @Test
  void statusAndANewNotifierKnowItUntilItEnds() throws Exception {
    Site site = new Site(folder);
    site.send(FEED.between(0, 25.5));
    try (Run run = site.start()) {
      run.untilAlerted(FEED.undisturbed(), 25);
      deleteAlerts(site);

      assertThat(site.firing()).containsExactly("drift lasting");
      assertThat(site.alerts()).isEmpty();
      List<String> told = new CopyOnWriteArrayList<>();
      try (WebServer hook =
          new WebServer(
              "127.0.0.1",
              0,
              exchange -> {
                JsonNode message =
                    Outcome.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                told.add(
                    message.get("event").asText() + " " + message.at("/alerts/0/stream").asText());
                WebServer.reply(exchange, 200, "text/plain", "ok");
              })) {
        Object[] notify = {
          "alerts", "--topic", site.name + ".alerts", "--webhook", hook.address(), "--until-end"
        };
        site.ask(notify).json();
        site.ask(notify).json();
        assertThat(told).containsExactly("opened lasting");
      }

      site.send(FEED.between(25.5, 40));
      run.until(() -> assertThat(site.alerts()).hasSize(1));
      deleteAlerts(site);
      assertThat(site.firing()).isEmpty();
    }
  }

  @Test
  void aJobListsWhatWasOpenBeforeItHadTheTopicAndOneWithoutStateClearsTheList() throws Exception {
    Site site = new Site(folder);
    String list = site.name + ".alerts.open";
    site.send(FEED.between(0, 25.5));
    try (Run run = site.start()) {
      run.untilAlerted(FEED.undisturbed(), 25);
      run.stop();
    }
    site.broker.admin().deleteTopics(List.of(list)).all().get();
    Patiently.until(
        () -> assertThat(site.broker.admin().listTopics().names().get()).doesNotContain(list));
    try (Run run = site.start()) {
      run.until(() -> assertThat(OpenAlertsTopic.entries(site.settings())).hasSize(1));
      run.stop();
    }
    deleteAlerts(site);
    assertThat(site.firing()).containsExactly("drift lasting");

    try (Run run = site.start("--state-dir", folder.resolve("afresh"), "--from", "latest")) {
      run.until(() -> assertThat(site.firing()).isEmpty());
    }
  }

  /** As retention does. */
  private static void deleteAlerts(Site site) throws Exception {
    site.broker
        .admin()
        .deleteRecords(
            Map.of(new TopicPartition(site.name + ".alerts", 0), RecordsToDelete.beforeOffset(-1)))
        .all()
        .get();
  }
}
