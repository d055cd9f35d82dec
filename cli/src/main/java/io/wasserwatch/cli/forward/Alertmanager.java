package io.wasserwatch.cli.forward;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.wasserwatch.error.UsageException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One Alertmanager and what it has yet to be told. No call waits, so a slow one delays no other.
 */
final class Alertmanager {
  private static final int BATCH = 500;
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration RETRY = Duration.ofSeconds(2);

  private final URI endpoint;
  private final Duration lease;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final Map<String, Waiting> waiting = new LinkedHashMap<>();
  private @Nullable Post underWay;
  private @Nullable String trouble;
  private Instant nextTry = Instant.MIN;

  private record Waiting(ForwardedAlert episode, Instant since) {}

  private record Post(List<Waiting> batch, CompletableFuture<Optional<String>> trouble) {}

  Alertmanager(URI endpoint, Duration lease) {
    this.endpoint = endpoint;
    this.lease = lease;
  }

  /** Where alerts are posted, given the address of an Alertmanager's own pages. */
  static URI endpoint(String url) {
    String cure = "--alertmanager: write a URL such as http://localhost:9093";
    URI base;
    try {
      base = new URI(url);
    } catch (URISyntaxException broken) {
      throw new UsageException(cure);
    }
    if (base.getRawUserInfo() != null) {
      throw new UsageException(cure + ", with no user or password; it cannot log in");
    }
    boolean isWeb = "http".equals(base.getScheme()) || "https".equals(base.getScheme());
    if (!isWeb
        || base.getHost() == null
        || base.getPort() > 65_535
        || base.getRawQuery() != null
        || base.getRawFragment() != null) {
      throw new UsageException(cure);
    }
    return URI.create(url.replaceFirst("(/api/v2/alerts)?/*$", "") + "/api/v2/alerts");
  }

  void offer(ForwardedAlert episode, Instant now) {
    waiting.put(episode.id(), new Waiting(episode, now));
  }

  /** Takes the answer to the last post, if it has come, and starts the next. */
  void advance(Instant now) {
    if (underWay != null && underWay.trouble().isDone()) {
      trouble = underWay.trouble().join().orElse(null);
      if (trouble != null) {
        // News of the same episode that came meanwhile wins.
        underWay.batch().forEach(item -> waiting.putIfAbsent(item.episode().id(), item));
        // Past its lease an alert has ended by itself, so an outage takes bounded memory.
        waiting
            .values()
            .removeIf(
                item -> item.episode().isResolved() && item.since().plus(lease).isBefore(now));
        nextTry = now.plus(RETRY);
      }
      underWay = null;
    }
    if (underWay == null && !waiting.isEmpty() && !now.isBefore(nextTry)) {
      post(now);
    }
  }

  /** Posts what is waiting, even if that is nothing, which shows whether the address is right. */
  void post(Instant now) {
    List<Waiting> batch = waiting.values().stream().limit(BATCH).toList();
    ArrayNode body = JsonNodeFactory.instance.arrayNode();
    for (Waiting item : batch) {
      waiting.remove(item.episode().id());
      body.add(item.episode().toJson(now, lease));
    }
    HttpRequest request =
        HttpRequest.newBuilder(endpoint)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
            .timeout(TIMEOUT)
            .build();
    underWay =
        new Post(
            batch,
            http.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                // The request's own timeout ends with the headers of the answer.
                .orTimeout(2 * TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .thenApply(this::refusal)
                .exceptionally(failure -> Optional.of(silence(failure))));
  }

  private Optional<String> refusal(HttpResponse<String> answer) {
    if (answer.statusCode() / 100 == 2) {
      return Optional.empty();
    }
    String line = answer.body().strip().lines().findFirst().orElse("");
    return Optional.of("%s answers %d: %.200s".formatted(endpoint, answer.statusCode(), line));
  }

  private String silence(Throwable failure) {
    Throwable cause = requireNonNullElse(failure.getCause(), failure);
    if (cause instanceof HttpTimeoutException || cause instanceof TimeoutException) {
      return endpoint + " does not answer in time";
    }
    return endpoint
        + " cannot be reached: "
        + requireNonNullElse(cause.getMessage(), "no connection");
  }

  /** Whether it has been told everything, or the last try has failed. */
  boolean isSettled() {
    return underWay == null && (waiting.isEmpty() || trouble != null);
  }

  /** Why the last post failed, if it did. */
  Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  URI endpoint() {
    return endpoint;
  }
}
