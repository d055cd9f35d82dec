package io.wasserwatch.cli.forward;

import static io.wasserwatch.cli.forward.AlertmanagerJsonTest.alert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures that a real Alertmanager cannot be made to show. AlertmanagerIT has the real one. */
@Timeout(60)
class ForwarderTest {
  private final StringWriter said = new StringWriter();
  private final List<JsonNode> received = new CopyOnWriteArrayList<>();
  private final AtomicInteger refusals = new AtomicInteger();
  private HttpServer server;
  private Instant now = Instant.now();

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/well/api/v2/alerts", this::answer);
    server.createContext("/hung", exchange -> {});
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    JsonNode alerts = new ObjectMapper().readTree(exchange.getRequestBody());
    boolean refuses =
        refusals.getAndDecrement() > 0
            || !"Basic bWU6cEBzcyB3b3Jk"
                .equals(exchange.getRequestHeaders().getFirst("Authorization"));
    if (!refuses) {
      alerts.forEach(received::add);
    }
    exchange.sendResponseHeaders(refuses ? 503 : 200, -1);
    exchange.close();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void aHungAlertmanagerHoldsUpNoOther() throws Exception {
    Forwarder forwarder = forwarder("/hung", "/well");
    IntStream.range(0, 1_200).forEach(i -> forwarder.recall(alert("a" + i, "firing")));
    assertThat(forwarder.start(now)).isEqualTo(1_200);
    advanceUntil(forwarder, Duration.ZERO, () -> received.size() >= 1_200);
    assertThat(received).extracting(a -> a.at("/labels/id")).hasSize(1_200).doesNotHaveDuplicates();
  }

  @Test
  void anEndThatComesDuringAnOutageIsDeliveredAfterIt() throws Exception {
    refusals.set(3);
    Forwarder forwarder = forwarder("/well");
    forwarder.recall(alert("a", "firing"));
    forwarder.start(now);
    forwarder.forward(alert("a", "resolved").put("reason", "recovered"), now);
    advanceUntil(forwarder, Duration.ofSeconds(1), () -> said.toString().contains("takes alerts"));
    assertThat(received)
        .extracting(a -> a.at("/annotations/reason").asText())
        .containsExactly("recovered");
    assertThat(said.toString()).containsOnlyOnce("answers 503");
  }

  @Test
  void anEndIsDatedBackForAClockThatIsBehindAndIsSentTwice() throws Exception {
    Forwarder forwarder = forwarder("/well");
    forwarder.recall(alert("a", "firing").put("time", now.toString()));
    forwarder.start(now.minusSeconds(60));
    forwarder.forward(alert("a", "resolved"), now);
    assertThat(forwarder.finish()).isEmpty();
    JsonNode end = received.get(1);
    assertThat(Instant.parse(end.get("endsAt").asText()))
        .isBefore(Instant.now().minusSeconds(10))
        .isAfterOrEqualTo(Instant.parse(end.get("startsAt").asText()));
    for (int day = 1; day <= 3; day++) {
      forwarder.advance(now.plus(Duration.ofDays(2L * day)));
      assertThat(forwarder.finish()).isEmpty();
    }
    assertThat(received).hasSize(3);
  }

  @Test
  void episodesThatEndedBeforeTheStartAreNotSent() throws Exception {
    Forwarder forwarder = forwarder("/well/");
    Stream.of(alert("a", "firing"), alert("b", "firing"), alert("a", "resolved"))
        .forEach(forwarder::recall);
    forwarder.start(now);
    assertThat(forwarder.finish()).isEmpty();
    assertThat(received).extracting(a -> a.at("/labels/id").asText()).containsExactly("b");
  }

  @Test
  void aSupersededAlertEndsUnderItsOwnSeverityBeforeItsSuccessorFires() throws Exception {
    List<ObjectNode> records = Made.supersededEpisode().stream().map(AlertJson::of).toList();
    Forwarder forwarder = forwarder("/well");
    forwarder.recall(records.get(0));
    forwarder.start(now);
    records.subList(1, 3).forEach(record -> forwarder.forward(record, now));
    assertThat(forwarder.finish()).isEmpty();
    assertThat(received)
        .extracting(
            a -> a.at("/labels/severity").asText(),
            a -> Instant.parse(a.get("endsAt").asText()).isAfter(Instant.now()),
            a -> a.at("/annotations/superseded_by").asText())
        .containsExactly(
            tuple("info", true, ""),
            tuple("info", false, records.get(2).get("id").asText()),
            tuple("critical", true, ""));
  }

  @Test
  void aWrongPathShowsEvenWhileNothingIsFiring() throws Exception {
    Forwarder forwarder = forwarder("/elsewhere");
    forwarder.start(now);
    assertThat(forwarder.finish()).singleElement().asString().contains("/elsewhere", "answers 404");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "localhost:9093",
        "ftp://localhost",
        "http://",
        "http://localhost/?a",
        "http://me:hush@",
        "http://me:hush@local host"
      })
  void aWrongAddressIsRefusedWithoutBeingRepeated(String url) {
    Outcome outcome = Outcome.of("alerts", "--alertmanager", url);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err())
        .contains("--alertmanager: write a URL")
        .doesNotContain("hush")
        .hasLineCount(1);
  }

  private Forwarder forwarder(String... paths) {
    return new Forwarder(
        Stream.of(paths)
            .map(
                path ->
                    Endpoint.ofAlertmanager(
                        "http://me:p@ss word@127.0.0.1:" + server.getAddress().getPort() + path,
                        null))
            .toList(),
        Duration.ofDays(1),
        Audience.of(List.of(), null),
        new Terminal(InputStream.nullInputStream(), Writer.nullWriter(), said));
  }

  private void advanceUntil(Forwarder forwarder, Duration step, BooleanSupplier done)
      throws InterruptedException {
    while (!done.getAsBoolean()) {
      Thread.sleep(5);
      now = now.plus(step);
      forwarder.advance(now);
    }
  }
}
