package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The chart's forwarder, between a real broker and two real Alertmanagers. */
class AlertmanagerIT {
  private static final String ODD_NAME = "Süd/\"4\"\n{{ .Labels }} <b>";

  @TempDir Path folder;
  private final Web first = Web.onAFreePort();
  private final Web second = Web.onAFreePort();
  private String program;
  private Processes processes;

  @BeforeEach
  void findAlertmanager() {
    processes = new Processes(folder);
    program = Processes.installed("prometheus-alertmanager", "alertmanager");
  }

  @AfterEach
  void endProcesses() {
    processes.close();
  }

  @Test
  void alertmanagersShowWhatIsFiringThroughRestartsOfEitherSide() throws Exception {
    try (Kafka kafka = new Kafka(folder, Kafka.ALERTS)) {
      JsonNode fromAFastClock =
          Pumps.alert(2, "firing")
              .put("stream", ODD_NAME)
              .put("time", Instant.now().plus(Duration.ofDays(1)).toString());
      kafka.send(
          Kafka.ALERTS,
          "none",
          List.of(
              Pumps.alert(0, "firing"),
              Pumps.alert(0, "resolved"),
              Pumps.alert(1, "firing"),
              fromAFastClock));
      kafka.sendAndAbort(Pumps.alert(3, "firing"));
      List<String> args = forwarderArgs(kafka);
      Process one = startAlertmanager(first);
      Process other = startAlertmanager(second);

      Process forwarder = processes.wasserwatch(with(args, "--resend=1h"));
      awaitFiring(first, "pump-1", ODD_NAME);
      awaitFiring(second, "pump-1", ODD_NAME);
      JsonNode shown = first.get("/api/v2/alerts?filter=stream=pump-1").get(0);
      JsonNode sent = Pumps.alert(1, "firing");
      assertThat(shown.at("/labels/id")).isEqualTo(sent.get("id"));
      assertThat(shown.at("/annotations/summary")).isEqualTo(sent.get("summary"));
      assertThat(shown.at("/annotations/time")).isEqualTo(sent.get("time"));

      // With hours to go before an alert lapses, only its resolved record can end it.
      processes.kill(other);
      kafka.send(
          Kafka.ALERTS, "none", List.of(Pumps.alert(1, "resolved"), Pumps.alert(4, "firing")));
      awaitFiring(first, "pump-4", ODD_NAME);
      processes.await("a warning", () -> processes.output(forwarder).contains(second.url()));

      processes.kill(forwarder);
      startAlertmanager(second);
      Process restarted = processes.wasserwatch(with(args, "--resend=1s"));
      awaitFiring(second, "pump-4", ODD_NAME);

      processes.kill(one);
      one = startAlertmanager(first);
      awaitFiring(first, "pump-4", ODD_NAME);
      assertThat(processes.stop(restarted)).isZero();

      processes.kill(one);
      Process once = processes.wasserwatch(with(args, "--until-end"));
      assertThat(processes.exitOf(once)).isEqualTo(1);
      assertThat(processes.output(once))
          .contains(first.url() + "/api/v2/alerts cannot be reached")
          .doesNotContain(second.url());
    }
  }

  @Test
  void anIncidentWhoseAlertsComeApartIsOnePageFromAClusterOfTwo() throws Exception {
    List<Integer> pages = new CopyOnWriteArrayList<>();
    try (Kafka kafka = new Kafka(folder, Kafka.ALERTS);
        WebServer pager =
            new WebServer(
                "127.0.0.1",
                0,
                exchange -> {
                  pages.add(Chart.YAML.readTree(exchange.getRequestBody()).get("alerts").size());
                  WebServer.reply(exchange, 200, "text/plain", "");
                })) {
      Path config =
          Files.writeString(
              folder.resolve("pager.yml"),
              """
              route: {receiver: pager, group_by: [alertname, incident], group_wait: 6s}
              receivers: [{name: pager, webhook_configs: [{url: "%s"}]}]
              """
                  .formatted(pager.address()));
      String seed = "127.0.0.1:" + LocalBroker.free(0);
      startAlertmanager(first, config, seed, seed);
      startAlertmanager(second, config, "127.0.0.1:" + LocalBroker.free(0), seed);
      processes.wasserwatch(forwarderArgs(kafka));
      List<JsonNode> outage = new ArrayList<>();
      for (int pump = 0; pump < 3; pump++) {
        outage.add(Pumps.alert(pump, "firing").put("incident", "outage"));
      }

      kafka.send(Kafka.ALERTS, "none", outage.subList(0, 1));
      awaitFiring(first, "pump-0");
      kafka.send(Kafka.ALERTS, "none", outage.subList(1, 3));
      awaitFiring(first, "pump-0", "pump-1", "pump-2");
      awaitFiring(second, "pump-0", "pump-1", "pump-2");
      processes.await("a page", () -> !pages.isEmpty());
      // By then the second member would have paged too.
      Thread.sleep(3_000);

      assertThat(pages).containsExactly(3);
    }
  }

  private List<String> forwarderArgs(Kafka kafka) throws IOException {
    // A job that starts from the latest records shares its options with the forwarder.
    Chart chart =
        Chart.with(
            "{options: {kafka: '%s', from: latest}, alertmanager: {urls: ['%s', '%s']}}"
                .formatted(kafka.address(), first.url(), second.url()));
    JsonNode pod = chart.forwarderPod();
    return chart.mount(pod, pod.at("/spec/containers/0/args"), folder);
  }

  private Process startAlertmanager(Web web) throws Exception {
    return startAlertmanager(web, Path.of("prometheus/alertmanager.yml").toAbsolutePath(), "", "");
  }

  /** It gossips at the given address with a peer, or with an empty address not at all. */
  private Process startAlertmanager(Web web, Path config, String address, String peer)
      throws Exception {
    Process process =
        processes.start(
            List.of(
                program,
                "--config.file=" + config,
                "--storage.path=" + Files.createTempDirectory(folder, "alertmanager"),
                "--web.listen-address=127.0.0.1:" + web.port(),
                "--cluster.listen-address=" + address,
                "--cluster.advertise-address=" + address,
                "--cluster.peer=" + peer,
                "--cluster.peer-timeout=2s",
                "--cluster.gossip-interval=50ms"));
    processes.await("Alertmanager", () -> web.get("/api/v2/alerts").isArray());
    return process;
  }

  private void awaitFiring(Web web, String... streams) throws Exception {
    List<String> expected = Stream.of(streams).sorted().toList();
    processes.await(
        expected + " at " + web.url(),
        () ->
            web.get("/api/v2/alerts").findValuesAsText("stream").stream()
                .sorted()
                .toList()
                .equals(expected));
  }

  private static List<String> with(List<String> args, String more) {
    return Stream.concat(args.stream(), Stream.of(more)).toList();
  }
}
