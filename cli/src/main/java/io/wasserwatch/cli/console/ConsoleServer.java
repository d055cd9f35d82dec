package io.wasserwatch.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.local.Tokens;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.report.Page;
import io.wasserwatch.cli.report.PageData;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.parser.Values;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/**
 * Serves the page and its data, and passes its commands on.
 *
 * <p>Every request for data must have the token in its {@code Authorization} header. The page
 * itself holds no data, and needs none.
 */
public final class ConsoleServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int LARGEST_REQUEST = 16 << 10;

  private final JobClient job;
  private final String token;
  private final boolean madeToken;
  private final String page = Page.console();
  private final FleetView view = new FleetView();
  private final AlertFeed alerts;
  private final TopicReader streams;
  private final TopicReader answers;
  private final WebServer server;

  /**
   * Reads the topics up to now, and listens.
   *
   * @param token null to have one made
   */
  public ConsoleServer(Session session, String host, int port, @Nullable String token)
      throws IOException {
    madeToken = token == null;
    this.token = requireNonNullElseGet(token, Tokens::random);
    job = new JobClient(session);
    streams = job.read(ControlTopic.STREAMS);
    answers = job.read(ControlTopic.ANSWERS);
    alerts = job.alerts();
    alerts.readToEnd(view::addAlert);
    streams.readToEnd(view::addStream);
    answers.readToEnd(view::addAnswer);
    server = new WebServer(host, port, this::handle);
  }

  /**
   * The page's address. A token that was made here stands in the fragment, which a browser sends to
   * no server. One that was given is left out, as the link may end up in a log.
   */
  public String link() {
    return server.address() + (madeToken ? "#token=" + token : "");
  }

  /** Takes what is new on the topics. It waits a moment if there is nothing. */
  public void follow() {
    ConsumerRecords<byte[], byte[]> news = streams.poll(Duration.ZERO);
    news.forEach(view::addStream);
    answers.poll(Duration.ZERO).forEach(view::addAnswer);
    alerts.poll(Duration.ofMillis(news.isEmpty() ? 100 : 0)).forEach(view::addAlert);
  }

  private void handle(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    if (path.equals("/")) {
      WebServer.reply(exchange, 200, "text/html", page);
    } else if (!hasToken(exchange)) {
      reply(exchange, 401, Map.of("error", "the console needs its token"));
    } else {
      try {
        reply(exchange, 200, answer(exchange.getRequestMethod() + " " + path, exchange));
      } catch (IOException | RuntimeException failed) {
        reply(
            exchange,
            400,
            Map.of(
                "error",
                failed instanceof UsageException
                    ? String.valueOf(failed.getMessage())
                    : Failures.explain(failed)));
      }
    }
  }

  private boolean hasToken(HttpExchange exchange) {
    String given = requireNonNullElse(exchange.getRequestHeaders().getFirst("Authorization"), "");
    return MessageDigest.isEqual(given.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8));
  }

  private static void reply(HttpExchange exchange, int status, Object body) throws IOException {
    WebServer.reply(exchange, status, "application/json", JSON.writeValueAsString(body));
  }

  private Object answer(String request, HttpExchange exchange) throws IOException {
    JsonNode asked = JSON.readTree(exchange.getRequestBody().readNBytes(LARGEST_REQUEST));
    UnaryOperator<String> text = name -> asked.path(name).asText("");
    return switch (request) {
      case "POST /overview" ->
          view.overview(
              text.apply("search").toLowerCase(Locale.ROOT),
              text.apply("state"),
              System.currentTimeMillis());
      case "POST /incident" ->
          view.incident(text.apply("id"))
              .orElseThrow(() -> new RunException("that incident ended long ago, or never was"));
      case "POST /stream" -> stream(text.apply("stream"));
      case "POST /similar" ->
          job
              .windows()
              .similar(text.apply("stream"), asked.path("time").asLong(Long.MAX_VALUE), 10)
              .nearest()
              .stream()
              .map(
                  match ->
                      Map.of(
                          "stream",
                          match.key().stream(),
                          "window",
                          match.key().window(),
                          "distance",
                          match.distance()))
              .toList();
      case "POST /silence" ->
          send(
              List.of(
                  new Command.Silence(
                      text.apply("pattern"),
                      Values.positiveMillis(text.apply("for")),
                      text.apply("comment"))));
      case "POST /end-silence" -> send(List.of(new Command.EndSilence(text.apply("pattern"))));
      case "POST /relearn" -> send(List.of(new Command.Relearn(text.apply("pattern"))));
      case "POST /feedback" -> send(job.feedback(text.apply("id"), text.apply("fault").strip()));
      default -> throw new UsageException("there is no such request");
    };
  }

  private ControlJson.Answer send(List<? extends Command> commands) {
    return job.send("console", commands).stream()
        .min(Comparator.comparing(ControlJson.Answer::applied))
        .orElseThrow();
  }

  /** A stream's windows, what was usual for each, and its alerts. */
  private ObjectNode stream(String name) {
    List<Score> scores =
        job.windows().windowsOf(name, 5_000).stream()
            .map(status -> requireNonNull(status.score()))
            .toList();
    List<Score> usual =
        scores.stream()
            .filter(score -> score.usual() != null)
            .map(
                score ->
                    new Score(
                        name,
                        "",
                        score.window(),
                        score.metric(),
                        score.state(),
                        null,
                        null,
                        requireNonNull(score.usual()),
                        null,
                        score.fingerprint()))
            .toList();
    ObjectNode json = JSON.createObjectNode().putPOJO("records", view.alertsOf(name));
    json.set("own", scores.isEmpty() ? null : PageData.history(name, scores));
    return json.set("usual", usual.isEmpty() ? null : PageData.history("what is usual", usual));
  }

  @Override
  public void close() {
    server.close();
    alerts.close();
    streams.close();
    answers.close();
  }
}
