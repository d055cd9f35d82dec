package io.wasserwatch.cli.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.Secrets;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A URL that JSON is posted to. No call waits, and no message shows a login or a secret path. */
public final class Endpoint {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** A login ends at the last {@code @} of the authority, whatever the password holds. */
  private static final Pattern PARTS =
      Pattern.compile("(https?://)(?:((?:\\$\\{[^}]*+}|[^/])*)@)?(.+)");

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final URI uri;
  private final String shown;
  private final @Nullable String authorization;

  /**
   * A post that failed.
   *
   * @param status 0 if there was no answer
   * @param retryAfter what the answer asked for; zero if nothing
   */
  record Failure(String message, int status, Duration retryAfter) {}

  private Endpoint(URI uri, String shown, @Nullable String authorization) {
    this.uri = uri;
    this.shown = shown;
    this.authorization = authorization;
  }

  /** Where alerts are posted, given the address of an Alertmanager's own pages. */
  public static Endpoint ofAlertmanager(String url, @Nullable String token) {
    Endpoint base = parse("--alertmanager", url, token, "http://localhost:9093");
    if (base.uri.getRawQuery() != null || base.uri.getRawFragment() != null) {
      throw new UsageException("--alertmanager: write a URL such as http://localhost:9093");
    }
    URI uri =
        URI.create(base.uri.toString().replaceFirst("(/api/v2/alerts)?/*$", "") + "/api/v2/alerts");
    return new Endpoint(uri, uri.toString(), base.authorization);
  }

  public static Endpoint ofWebhook(String url, @Nullable String token) {
    return parse("--webhook", url, token, "https://example.com/hook");
  }

  public static Endpoint ofSlack(String url) {
    return parse("--slack", url, null, "https://hooks.slack.com/services/...");
  }

  /** Reads a flag's URL, and a bearer token. Both may hold references to secrets. */
  private static Endpoint parse(String flag, String url, @Nullable String token, String example) {
    // A login is set apart before it is resolved, since a secret need not be escaped.
    Matcher parts = PARTS.matcher(url.startsWith("${") ? resolve(flag, url) : url);
    try {
      if (!parts.matches()) {
        throw new URISyntaxException("", "not http");
      }
      URI uri = new URI(parts.group(1) + resolve(flag, parts.group(3)));
      if (uri.getHost() == null || uri.getPort() > 65_535) {
        throw new URISyntaxException("", "no host");
      }
      String login =
          parts.group(2) == null
              ? null
              : "Basic "
                  + Base64.getEncoder()
                      .encodeToString(resolve(flag, parts.group(2)).getBytes(UTF_8));
      if (token != null && !resolve("--token", token).matches("[!-~]+")) {
        throw new UsageException("--token must be visible ASCII characters");
      }
      return new Endpoint(
          uri,
          flag + " " + uri.getHost(),
          token == null ? login : "Bearer " + resolve("--token", token));
    } catch (URISyntaxException broken) {
      throw new UsageException(flag + ": write a URL such as " + example);
    }
  }

  private static String resolve(String flag, String text) {
    return Secrets.hasReference(text) ? Secrets.resolve(flag, text).strip() : text;
  }

  URI uri() {
    return uri;
  }

  CompletableFuture<Optional<Failure>> post(JsonNode body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
            .timeout(TIMEOUT);
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
        // The request's own timeout ends with the headers of the answer.
        .orTimeout(2 * TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .thenApply(this::refusal)
        .exceptionally(failure -> Optional.of(new Failure(noAnswer(failure), 0, Duration.ZERO)));
  }

  private Optional<Failure> refusal(HttpResponse<String> answer) {
    if (answer.statusCode() / 100 == 2) {
      return Optional.empty();
    }
    String line = answer.body().strip().lines().findFirst().orElse("");
    long seconds =
        answer
            .headers()
            .firstValue("Retry-After")
            .filter(text -> text.matches("\\d{1,5}"))
            .map(Long::parseLong)
            .orElse(0L);
    return Optional.of(
        new Failure(
            "%s answers %d: %.200s".formatted(shown, answer.statusCode(), line),
            answer.statusCode(),
            Duration.ofSeconds(seconds)));
  }

  private String noAnswer(Throwable failure) {
    Throwable cause = requireNonNullElse(failure.getCause(), failure);
    return cause instanceof HttpTimeoutException || cause instanceof TimeoutException
        ? shown + " does not answer in time"
        : shown + " cannot be reached: " + requireNonNullElse(cause.getMessage(), "no connection");
  }

  @Override
  public String toString() {
    return shown;
  }
}
