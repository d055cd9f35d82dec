package io.wasserwatch.cli.forward;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.IncidentLog;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Against a mock of Slack's incoming webhooks, after its documentation: a message needs text, a
 * section has at most 3,000 characters, and a limited sender gets 429 with {@code Retry-After}.
 */
@Timeout(60)
class NotifierTest {
  private final StringWriter said = new StringWriter();
  private final IncidentLog<String> log = new IncidentLog<>(100);
  private final List<JsonNode> posted = new CopyOnWriteArrayList<>();
  private final List<Instant> tries = new CopyOnWriteArrayList<>();
  private final Queue<Integer> refusals = new ConcurrentLinkedQueue<>();
  private final WebServer slack = new WebServer("127.0.0.1", 0, this::answer);
  private Notifier notifier = notifierFor(Audience.of(List.of(), null));
  private volatile Instant now = Instant.EPOCH;

  private Notifier notifierFor(Audience audience) {
    return new Notifier(
        Endpoint.ofSlack(slack.address() + "services/T0/B0/hush"),
        true,
        Alert.Severity.WARNING,
        audience,
        new Terminal(InputStream.nullInputStream(), Writer.nullWriter(), said));
  }

  private void answer(HttpExchange exchange) throws IOException {
    tries.add(now);
    JsonNode message = new ObjectMapper().readTree(exchange.getRequestBody());
    boolean isValid =
        !message.path("text").asText().isEmpty()
            && message.at("/blocks/0/text/text").asText().length() <= 3_000;
    int status = requireNonNullElse(refusals.poll(), isValid ? 200 : 400);
    if (status == 200) {
      posted.add(message);
    } else if (status == 429) {
      exchange.getResponseHeaders().set("Retry-After", "30");
    }
    WebServer.reply(exchange, status, "text/plain", status == 200 ? "ok" : "invalid_payload");
  }

  @AfterEach
  void stop() {
    slack.close();
  }

  private List<String> tell(List<Alert> alerts) throws InterruptedException {
    return tellJson(alerts.stream().map(AlertJson::of).toList());
  }

  private List<String> tellJson(List<ObjectNode> alerts) throws InterruptedException {
    posted.clear();
    alerts.forEach(alert -> notifier.note(log.add(JsonAlerts.recordOf(alert)), now));
    notifier.advance(now);
    while (!notifier.isIdle()) {
      notifier.advance(now);
      Thread.sleep(2);
      now = now.plusMillis(250);
    }
    return posted.stream().map(message -> message.get("text").asText()).toList();
  }

  @Test
  void anIncidentIsToldWhenItReachesWarningGrowsWorseAndEnds() throws Exception {
    Alert small = Made.drift("pump/a", 1).inIncident("one", Alert.Severity.INFO);
    Alert first = Made.drift("pump/b", 2).inIncident("one", Alert.Severity.WARNING);
    Alert second = Made.drift("pump/c", 3).inIncident("one", Alert.Severity.WARNING);
    Alert grave = Made.drift("pump/d", 4).inIncident("one", Alert.Severity.CRITICAL);
    assertThat(tell(List.of(small))).isEmpty();
    assertThat(tell(List.of(first)))
        .singleElement()
        .asString()
        .startsWith(
            "WARNING: pump: b rose from 0.5 to 5.5, since 1970-01-01 00:01:00 UTC (2 streams of pump, one)\n");
    assertThat(tell(List.of(second, first))).isEmpty();
    assertThat(tell(List.of(grave))).singleElement().asString().startsWith("CRITICAL, and worse");
    List<Alert> ends =
        Stream.of(small, first, second, grave)
            .map(one -> Made.recovery(one).inIncident("one", one.rating().severity()))
            .toList();
    assertThat(tell(ends.subList(0, 3))).isEmpty();
    assertThat(tell(ends)).singleElement().asString().startsWith("Ended");
  }

  @Test
  void anIncidentThatWasNeverOpenedIsNeverEnded() throws Exception {
    Alert brief = Made.drift("came-and-went", 1);
    assertThat(
            tell(
                List.of(
                    brief,
                    Made.recovery(brief),
                    Made.recovery(Made.drift("start-deleted", 1)),
                    Made.drift("open", 2))))
        .singleElement()
        .asString()
        .startsWith("WARNING: open rose from 0.5 to 5.5");
    assertThat(said.toString()).contains("2 incidents that had ended");
  }

  @Test
  void aTeamIsToldOfIncidentsWithItsLabelAndGetsALink() throws Exception {
    notifier =
        notifierFor(
            Audience.of(
                List.of("team=pumps", "team=tanks", "site=north"), "https://example.com/?a&b"));

    assertThat(
            tellJson(
                List.of(
                    labelled("fan/amps", "one", "air", "north"),
                    labelled("pump-9/flow", "two", "pumps", "south"))))
        .isEmpty();
    assertThat(tellJson(List.of(labelled("tank/level", "one", "tanks", "north"))))
        .singleElement()
        .asString()
        .startsWith("WARNING: fan: amps");
    assertThat(posted.get(0).at("/blocks/1/elements/0/text").asText())
        .isEqualTo("<https://example.com/?a&amp;b#incident=one|Open one in the console>");
  }

  private static ObjectNode labelled(String stream, String incident, String team, String site) {
    ObjectNode alert =
        AlertJson.of(Made.drift(stream, 1).inIncident(incident, Alert.Severity.WARNING));
    alert.putObject("labels").put("team", team).put("site", site);
    return alert;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "example.com",
        "javascript:alert(1)",
        "http://localhost:8470/#token=hush",
        "https://me:hush@example.com/",
        "https://example.com/a|hush"
      })
  void aConsoleUrlThatIsNoneOrHoldsASecretIsRefusedUnquoted(String url) {
    assertThatThrownBy(() -> Audience.of(List.of(), url))
        .isInstanceOf(UsageException.class)
        .hasMessageNotContaining("hush");
  }

  @Test
  void aSupersededAlertDoesNotEndItsIncident() throws Exception {
    List<Alert> records =
        Made.supersededEpisode().stream()
            .map(one -> one.inIncident("one", Alert.Severity.WARNING))
            .toList();
    assertThat(tell(records.subList(0, 1))).hasSize(1);
    assertThat(tell(records.subList(1, 2))).isEmpty();
  }

  @Test
  void aLimitIsRespectedAndAnOutageIsOutlasted() throws Exception {
    refusals.addAll(List.of(429, 500, 503));
    assertThat(tell(List.of(Made.drift("a", 1), Made.drift("b", 1)))).hasSize(2);
    assertThat(Duration.between(tries.get(0), tries.get(1)))
        .isGreaterThanOrEqualTo(Duration.ofSeconds(30));
    assertThat(Duration.between(tries.get(3), tries.get(4)))
        .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    assertThat(said.toString())
        .containsOnlyOnce("trying again")
        .contains("takes messages again")
        .doesNotContain("hush");
  }

  @Test
  void aFloodIsOneMessageAndNamesStayText() throws Exception {
    assertThat(
            tell(
                IntStream.range(0, 80)
                    .mapToObj(i -> Made.drift("<!channel> *" + i + "&".repeat(300), 1))
                    .toList()))
        .singleElement()
        .asString()
        .startsWith("80 incidents")
        .contains("&lt;!channel&gt;")
        .doesNotContain("<");
    assertThat(posted.get(0).at("/blocks/0/text/type").asText()).isEqualTo("plain_text");
  }

  @Test
  void aBurstThatWasToldHalfwayGetsItsFinalSizeAndSlowGrowthIsQuiet() throws Exception {
    assertThat(tell(burst(0, 2_703))).singleElement().asString().contains("2,703 streams");
    assertThat(tell(burst(2_703, 12_000))).isEmpty();
    assertThat(after(20)).isEmpty();
    assertThat(tell(burst(12_000, 20_000))).isEmpty();
    assertThat(after(20)).isEmpty();
    assertThat(after(20))
        .singleElement()
        .asString()
        .startsWith("WARNING, and worse")
        .contains("20,000 streams");

    assertThat(tell(burst(20_000, 20_100))).isEmpty();
    assertThat(after(60)).isEmpty();
  }

  private static List<Alert> burst(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> Made.drift("s" + i, 1).inIncident("one", Alert.Severity.WARNING))
        .toList();
  }

  private List<String> after(int seconds) throws InterruptedException {
    now = now.plusSeconds(seconds);
    return tell(List.of());
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 403, 404, 410})
  void aMessageThatIsRefusedForGoodIsNotRetriedAndHoldsUpNoOther(int status) throws Exception {
    refusals.add(status);
    assertThat(tell(List.of(Made.drift("a", 1), Made.drift("b", 1))))
        .singleElement()
        .asString()
        .contains("WARNING: b rose");
    assertThat(said.toString()).contains("invalid_payload", "dropped");
    assertThat(after(60)).isEmpty();
  }
}
