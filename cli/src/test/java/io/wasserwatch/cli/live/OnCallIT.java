package io.wasserwatch.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.sink.AlertJson;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A day on call, through the commands alone. */
@Tag("slow")
class OnCallIT {
  private static final Object[] OPTIONS = {
    "--control", "--detect", "drift,near-duplicate,silent", "--silent-after", "5s"
  };

  @TempDir Path folder;

  @Test
  void anOutageAMaintenanceWindowAFalseAlertAndAKnownFaultSurviveACrashAndARescale()
      throws Exception {
    Feed feed =
        new Feed()
            .add(
                "false-alarm",
                0,
                90,
                second -> (second >= 20 && second < 30) || (second >= 60 && second < 70) ? 20 : 0)
            .add("seal", 0, 90, second -> (second >= 20 && second < 22) || second >= 60 ? 120 : 100)
            .add("serviced/back", 0, 90, Feed.raised(200, 26, 50))
            .add("serviced/dead", 0, 26, second -> 300)
            .add("serviced/broken", 0, 90, Feed.raised(400, 26, 90))
            .add("numb", 0, 90, Feed.raised(500, 60, 90))
            .add("repaired", 0, 90, Feed.raised(600, 20, 90))
            .add("original", 0, 90, second -> 700)
            .add("spare", "original", 0, 90, 0, second -> 700, 40);
    Site site = new Site(folder);
    site.send(feed.between(0, 25.5));
    try (Run run = site.start(OPTIONS)) {
      run.until(
          () ->
              assertThat(site.alerts())
                  .anyMatch(
                      alert -> alert.get("stream").asText().equals("seal") && alert.has("reason")));
      assertThat(site.firing())
          .containsExactlyInAnyOrder("drift false-alarm", "drift repaired", "near-duplicate spare");
      site.ask("silence", "serviced/*", "--for", "2h", "--comment", "new seals").json();
      site.ask("feedback", idOf(site, "false-alarm").substring(0, 8), "--normal").json();
      site.ask("feedback", idOf(site, "spare"), "--normal").json();
      site.ask("feedback", idOf(site, "seal"), "--fault", "worn seal").json();
      site.ask("relearn", "repaired").json();
      site.ask(
              "configure",
              Files.writeString(
                  folder.resolve("new.yaml"),
                  "detect: [drift, near-duplicate, silent]\nsilent-after: 5s\nkafka: elsewhere:1\nstreams:\n  numb: {min-change: 50}\n"))
          .json();
      // Event time has stood still.
      run.until(() -> assertThat(site.firing()).isEmpty());

      site.send(
          site.name + ".commands", List.of(new Feed.Entry(0, "junk", "{\"by\": 1")), any -> 0);
      assertThat(
              site.ask("configure", Files.writeString(folder.resolve("bad.yaml"), "window: 5m\n"))
                  .err())
          .contains("window: 5m", "needs a restart");
      Path trial = Files.writeString(folder.resolve("trial.yaml"), "detect: drift\n");
      assertThat(site.ask("configure", trial, "--dry-run").json().get(0).get("message").asText())
          .isEqualTo(
              "Would configure: set detect: drift; dropped silent-after: 5s; dropped streams: numb: min-change: 50.");
      assertThat(site.ask("configure", folder.resolve("bad.yaml"), "--dry-run").err())
          .contains("needs a restart");
      assertThat(site.ask("silence", "nothing", "--end").exit()).isEqualTo(1);
      assertThat(site.ask("feedback", idOf(site, "spare"), "--fault", "x").err())
          .contains("only a drift alert");
    }

    site.send(feed.between(25.5, 55));
    try (Run run =
        site.start(
            "--control",
            "--detect",
            "drift,near-duplicate,silent",
            "--silent-after",
            "5s",
            "--parallelism",
            2)) {
      run.until(
          () ->
              assertThat(site.ask("status", "--stream", "serviced/b*").json())
                  .hasSize(2)
                  .allMatch(
                      row ->
                          row.path("state").asText().equals("silenced")
                              && Feed.secondOf(row) >= 54));
      String configured = "'wasserwatch configure' has set streams: numb: min-change: 50.";
      assertThat(run.said()).contains(configured);
      Outcome options = site.ask("status", "--options");
      assertThat(options.err()).contains(configured);
      assertThat(options.json())
          .extracting(
              row ->
                  row.get("option").asText()
                      + " "
                      + row.get("value").asText()
                      + " "
                      + row.get("source").asText())
          .contains(
              "min-change 50 configure",
              "silent-after 5s start",
              "window 1s start",
              "metric w2 default",
              "mute spare,original feedback");
      assertThat(site.ask("silence").json())
          .singleElement()
          .matches(one -> one.get("comment").asText().equals("new seals"));
      assertThat(site.firing()).isEmpty();
      site.ask("silence", "serviced/*", "--end").json();
      site.send(feed.between(55, 90));
      run.until(
          () ->
              assertThat(site.ask("status", "--stream", "numb").json())
                  .allMatch(row -> Feed.secondOf(row) >= 89));
      List<JsonNode> similar =
          site.ask("similar", "seal", "--at", "2026-01-01T00:00:22Z", "--top", 5).json();
      assertThat(similar)
          .hasSize(5)
          .allMatch(
              found ->
                  found.get("stream").asText().equals("seal")
                      && found.get("distance").asDouble() < 1);
      run.stop();
    }

    // What was still wrong when the work ended alerts, and nothing else does.
    assertThat(
            site.alerts().stream()
                .filter(alert -> !alert.has("reason") && Feed.secondOf(alert) > 26)
                .map(
                    alert ->
                        alert.get("type").asText()
                            + " "
                            + alert.get("stream").asText()
                            + " "
                            + alert.path("resembles").asText("")))
        .containsExactlyInAnyOrder(
            "drift seal worn seal", "drift serviced/broken ", "silent serviced/dead ");
    assertThat(site.ask("status", "--changes").json())
        .extracting(answer -> answer.get("applied").asBoolean())
        .containsExactly(true, true, true, true, true, true, false, false, false, true);

    // The state also restores without --control.
    try (Run run = site.start()) {
      run.stop();
    }
  }

  @Test
  void aCommandThatNoJobAnswersFailsAndIsNeverCarriedOut() throws Exception {
    Site site = new Site(folder);
    assertThat(site.ask("relearn", "*").err()).contains("start the job with --control");
    Topics.prepare(site.settings(OPTIONS));
    Outcome unanswered = site.ask("silence", "*", "--for", "1h");
    assertThat(unanswered.exit()).isEqualTo(1);
    assertThat(unanswered.err()).contains("no job named");
    try (Run run = site.start(OPTIONS)) {
      site.ask("relearn", "*").json();
      assertThat(site.ask("silence").json()).isEmpty();
    }
  }

  @Test
  void aNotifierThatRestartsRepeatsNothingAndMissesNothingOpen() throws Exception {
    Site site = new Site(folder);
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
      Callable<List<String>> notify =
          () -> {
            told.clear();
            site.ask(
                    "alerts",
                    "--topic",
                    site.name + ".alerts",
                    "--webhook",
                    hook.address(),
                    "--until-end")
                .json();
            return List.copyOf(told);
          };
      publish(
          site,
          Made.drift("old", 1),
          Made.recovery(Made.drift("old", 1)),
          Made.drift("a", 2),
          Made.drift("b", 3));
      assertThat(notify.call()).containsExactly("opened a", "opened b");
      assertThat(notify.call()).isEmpty();
      publish(site, Made.recovery(Made.drift("a", 2)), Made.drift("c", 4));
      assertThat(notify.call()).containsExactly("ended a", "opened c");
    }
  }

  @Test
  void eachWebhookKeepsItsOwnPlaceWhateverTheOthersDo() throws Exception {
    Site site = new Site(folder);
    List<String> told = new CopyOnWriteArrayList<>();
    Map<String, Integer> refusals = new ConcurrentHashMap<>(Map.of("/gone", 410, "/down", 503));
    try (WebServer hook =
        new WebServer(
            "127.0.0.1",
            0,
            exchange -> {
              String path = exchange.getRequestURI().getPath();
              JsonNode message =
                  Outcome.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
              told.add(path + " " + message.at("/alerts/0/stream").asText());
              WebServer.reply(exchange, refusals.getOrDefault(path, 200), "text/plain", "");
            })) {
      Function<String, Outcome> notify =
          paths ->
              site.ask(
                  Stream.concat(
                          Stream.of("alerts", "--until-end", "--topic=" + site.name + ".alerts"),
                          Stream.of(paths.split(" "))
                              .map(path -> "--webhook=" + hook.address() + path))
                      .toArray());
      publish(site, Made.drift("a", 2));
      assertThat(notify.apply("gone down well").exit()).isEqualTo(1);
      assertThat(told)
          .containsExactlyInAnyOrder("/gone a", "/down a", "/down a", "/down a", "/well a");

      told.clear();
      refusals.remove("/down");
      assertThat(notify.apply("added well down gone").exit()).isZero();
      assertThat(told).containsExactlyInAnyOrder("/down a", "/added a");
    }
  }

  @Test
  void labelsThatAreConfiguredReachTheTopicAndChooseATeamsAlerts() throws Exception {
    Site site = new Site(folder);
    Feed feed =
        new Feed()
            .add("pump/flow", 0, 30, Feed.raised(0, 20, 30))
            .add("fan/amps", 0, 30, Feed.raised(100, 20, 30));
    site.send(feed.between(0, 15));
    try (Run run = site.start("--control")) {
      site.ask(
              "configure",
              Files.writeString(
                  folder.resolve("teams.yaml"), "streams: {pump/*: {labels: {team: pumps}}}"))
          .json();
      site.send(feed.between(15, 30));
      run.until(() -> assertThat(site.firing()).hasSize(2));
    }

    assertThat(
            site.ask(
                    "alerts",
                    "--topic",
                    site.name + ".alerts",
                    "--until-end",
                    "--label",
                    "team=pumps")
                .json())
        .extracting(alert -> alert.get("stream").asText() + " " + alert.at("/labels/team").asText())
        .containsExactly("pump/flow pumps");
  }

  @Test
  void aRealPrometheusScrapesTheMetricsPort() throws Exception {
    Assumptions.assumeTrue(
        Files.isExecutable(Path.of("/usr/bin/prometheus")), "install prometheus");
    Site site = new Site(folder);
    site.send(Site.USUAL.all());
    int port = LocalBroker.free(0);
    int web = LocalBroker.free(0);
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            "scrape_configs: [{job_name: w, scrape_interval: 1s, static_configs: [{targets: ['127.0.0.1:"
                + port
                + "']}]}]");
    Process prometheus =
        new ProcessBuilder(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("tsdb"),
                "--web.listen-address=127.0.0.1:" + web)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try (Run run = site.start("--metrics-port", port, "--parallelism", 2)) {
      run.untilAlerted(Site.usualAlerts(), Feed.END);
      // The names and labels that the alerting rules use.
      String query =
          "sum(flink_taskmanager_job_task_operator_wasserwatch_streams{job_name='"
              + site.name
              + "'}) and sum(flink_jobmanager_job_numberOfCompletedCheckpoints) > 0 and sum(flink_taskmanager_job_task_operator_wasserwatch_severity_incidents) > 0";
      URI ask =
          URI.create(
              "http://127.0.0.1:" + web + "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8));
      run.until(
          () ->
              assertThat(
                      Outcome.parse(
                              HttpClient.newHttpClient()
                                  .send(
                                      HttpRequest.newBuilder(ask).build(),
                                      HttpResponse.BodyHandlers.ofString())
                                  .body())
                          .at("/data/result/0/value/1")
                          .asText())
                  .isEqualTo("5"));
    } finally {
      prometheus.destroyForcibly().waitFor();
    }
  }

  private static void publish(Site site, Alert... alerts) throws Exception {
    site.send(
        site.name + ".alerts",
        Stream.of(alerts)
            .map(alert -> new Feed.Entry(0, alert.stream(), AlertJson.of(alert).toString()))
            .toList(),
        any -> 0);
  }

  private static String idOf(Site site, String stream) {
    return site.alerts().stream()
        .filter(alert -> alert.get("stream").asText().equals(stream))
        .findFirst()
        .orElseThrow()
        .get("id")
        .asText();
  }
}
