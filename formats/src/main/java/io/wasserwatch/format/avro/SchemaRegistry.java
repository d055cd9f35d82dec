package io.wasserwatch.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.RetryPolicy;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.RegistryAddress;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.text.Quote;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches schemas from a registry's REST interface, once each. An outage says nothing about a
 * record, so it is waited out, and if it lasts it fails the job; it never makes a dead letter.
 */
public final class SchemaRegistry {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
  private static final int MOST_SCHEMAS = 10_000;

  /** No such subject, version or schema. */
  private static final Set<Integer> NOT_FOUND = Set.of(40_401, 40_402, 40_403);

  /** An id that is unknown now may be registered soon. */
  private static final long REFUSAL_NANOS = Duration.ofSeconds(10).toNanos();

  private final RegistryAddress address;
  private final @Nullable String authorization;
  private final Duration tolerance;
  private final HttpClient http =
      HttpClient.newBuilder().connectTimeout(TIMEOUT).version(HttpClient.Version.HTTP_1_1).build();
  private final Map<Object, Answer> answers = new HashMap<>();

  public SchemaRegistry(RegistryAddress address, Duration tolerance) {
    this.address = address;
    authorization = address.authorization();
    this.tolerance = tolerance;
  }

  /**
   * The Avro schema with this id, which is an Integer or a UUID; null if the id is that of a JSON
   * schema. An id is unique only within a context, which the topic's subject tells the registry.
   */
  public @Nullable Schema find(Object id, String topic) {
    List<Object> key = List.of(id, topic);
    Answer answer = answers.get(key);
    if (answer == null
        || (answer.refusal() != null && System.nanoTime() - answer.at() > REFUSAL_NANOS)) {
      try {
        answer = new Answer(fetch(id, topic), null, 0);
      } catch (Rejection refusal) {
        answer = new Answer(null, refusal, System.nanoTime());
      }
      if (answers.size() == MOST_SCHEMAS) {
        answers.values().removeIf(old -> old.refusal() != null);
      }
      answers.put(key, answer);
    }
    if (answer.refusal() != null) {
      throw answer.refusal();
    }
    return answer.schema();
  }

  private @Nullable Schema fetch(Object id, String topic) {
    String subject =
        topic.isEmpty() ? "" : "?subject=" + URLEncoder.encode(topic + "-value", UTF_8);
    JsonNode found = MissingNode.getInstance();
    if (id instanceof UUID) {
      found = get("/schemas/guids/" + id);
    } else if (id instanceof Integer number && number >= 0) {
      found = get("/schemas/ids/" + id + subject);
      // A producer may name its subjects otherwise than by the topic.
      found = found.has("schema") || subject.isEmpty() ? found : get("/schemas/ids/" + id);
    }
    String type = found.path("schemaType").asText("AVRO");
    if (!found.has("schema")) {
      throw new Rejection(Cause.SYNTAX, "the registry knows no schema with id " + id);
    } else if (!type.equals("AVRO") && !type.equals("JSON")) {
      throw new Rejection(
          Cause.SYNTAX, "schema " + id + " is " + Quote.of(type) + "; only Avro and JSON are read");
    }
    return type.equals("JSON") ? null : parse(found, lenientParser(), new HashSet<>());
  }

  /** Registries hold schemas with invalid names and defaults, which their own clients accept. */
  static Schema.Parser lenientParser() {
    return new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
  }

  /** Teaches the parser the schemas that this one refers to first. */
  private Schema parse(JsonNode found, Schema.Parser parser, Set<String> seen) {
    for (JsonNode reference : found.path("references")) {
      String subject =
          URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20");
      String path = "/subjects/" + subject + "/versions/" + reference.path("version").asInt();
      if (seen.add(path)) {
        JsonNode referred = get(path + "?deleted=true");
        if (!referred.has("schema")) {
          throw new Rejection(
              Cause.SYNTAX,
              "the schema refers to " + Quote.of(path) + ", which the registry does not know");
        }
        parse(referred, parser, seen);
      }
    }
    try {
      return parser.parse(found.path("schema").asText());
    } catch (RuntimeException broken) {
      throw new Rejection(
          Cause.SYNTAX,
          "the registry's schema is not Avro: "
              + Quote.plain(String.valueOf(broken.getMessage()), 200));
    }
  }

  /** A schema, or the registry's own word that it has none. */
  private JsonNode get(String path) {
    RetryPolicy<JsonNode> retries =
        RetryPolicy.<JsonNode>builder()
            .handle(IOException.class)
            .withBackoff(FIRST_PAUSE, LONGEST_PAUSE)
            .withMaxRetries(-1)
            .withMaxDuration(tolerance.plus(FIRST_PAUSE).plusMillis(1))
            .onRetry(
                attempt ->
                    LOG.warn(
                        "The schema registry at {} gives no schema ({}); trying again",
                        address,
                        why(attempt.getLastException())))
            .build();
    try {
      return Failsafe.with(retries).get(() -> ask(path));
    } catch (FailsafeException failed) {
      throw new RunException(
          failed.getCause() instanceof InterruptedException
              ? "stopped while waiting for the schema registry at " + address
              : "the schema registry at %s gives no schema (%s); check it, and --schema-registry"
                  .formatted(address, why(failed.getCause())),
          failed);
    }
  }

  private static String why(@Nullable Throwable outage) {
    return outage == null || outage.getMessage() == null
        ? "no connection"
        : Quote.plain(outage.getMessage(), 100);
  }

  private JsonNode ask(String path) throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(address.resolve(path)).timeout(TIMEOUT);
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    HttpResponse<byte[]> response =
        http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw new RunException(
          "the schema registry at "
              + address
              + " refuses access; give --schema-registry as https://USER:${env:NAME}@HOST, with the password in that variable");
    }
    JsonNode body = MissingNode.getInstance();
    try {
      body = Json.tree(response.body(), 0, response.body().length);
    } catch (IOException | Rejection notJson) {
      // A proxy's page: the status says enough.
    }
    if ((status == 200 && body.has("schema"))
        || (status == 404 && NOT_FOUND.contains(body.path("error_code").asInt()))) {
      return body;
    }
    throw new IOException("HTTP status " + status);
  }

  private record Answer(@Nullable Schema schema, @Nullable Rejection refusal, long at) {}
}
