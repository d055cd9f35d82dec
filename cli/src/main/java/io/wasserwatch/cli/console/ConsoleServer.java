package io.wasserwatch.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.local.Tokens;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.report.Page;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.Session;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Serves the page and its data, and passes its commands on.
 *
 * <p>Every request for data must have the token in its {@code Authorization} header. The page
 * itself holds no data, and needs none.
 */
public final class ConsoleServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int LARGEST_REQUEST = 1 << 20;

  private final String token;
  private final boolean madeToken;
  private final String page = Page.console();
  private final TopicFollower topics;
  private final ConsoleRequests requests;
  private final WebServer server;

  /**
   * Listens at once, whether or not the broker and the topics are there yet.
   *
   * @param token null to have one made
   */
  public ConsoleServer(Session session, String host, int port, @Nullable String token)
      throws IOException {
    madeToken = token == null;
    this.token = requireNonNullElseGet(token, Tokens::random);
    JobClient job = new JobClient(session);
    topics = new TopicFollower(job);
    requests = new ConsoleRequests(job, topics);
    server = new WebServer(host, port, this::handle);
    topics.start();
  }

  /**
   * The page's address. A token that was made here stands in the fragment, which a browser sends to
   * no server. One that was given is left out, as the link may end up in a log.
   */
  public String link() {
    return server.address() + (madeToken ? "#token=" + token : "");
  }

  private void handle(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    if (path.equals("/")) {
      WebServer.reply(exchange, 200, "text/html", page);
    } else if (!hasToken(exchange)) {
      reply(exchange, 401, Map.of("error", "the console needs its token"));
    } else if (!exchange.getRequestMethod().equals("POST")) {
      reply(exchange, 405, Map.of("error", "use POST"));
    } else {
      try {
        JsonNode asked = JSON.readTree(exchange.getRequestBody().readNBytes(LARGEST_REQUEST));
        reply(exchange, 200, requests.answer(path, asked));
      } catch (IOException | RuntimeException failed) {
        reply(exchange, 400, Map.of("error", Failures.explain(failed)));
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

  @Override
  public void close() {
    server.close();
    topics.close();
  }
}
