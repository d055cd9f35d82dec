package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.wasserwatch.detect.incident.Episode;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One Alertmanager and what it has yet to be told. No call waits, so a slow one delays no other.
 */
final class Alertmanager {
  private static final int BATCH = 500;

  private static final Duration RETRY = Duration.ofSeconds(2);

  private final Endpoint endpoint;
  private final Duration lease;
  private final Audience audience;

  private final Map<String, Update> waiting = new LinkedHashMap<>();
  private @Nullable Post underWay;
  private @Nullable String trouble;
  private Instant nextTry = Instant.MIN;

  /** An episode as it was at {@code time}, and when it was first forwarded. */
  record Update(Episode<String> episode, Instant forwarded, Instant time) {}

  private record Post(List<Update> batch, CompletableFuture<Optional<Endpoint.Failure>> trouble) {}

  Alertmanager(Endpoint endpoint, Duration lease, Audience audience) {
    this.audience = audience;
    this.endpoint = endpoint;
    this.lease = lease;
  }

  void offer(Update update) {
    waiting.put(update.episode().id(), update);
  }

  /** Takes the answer to the last post, if it has come, and starts the next. */
  void advance(Instant now) {
    if (underWay != null && underWay.trouble().isDone()) {
      trouble = underWay.trouble().join().map(Endpoint.Failure::message).orElse(null);
      if (trouble != null) {
        // News of the same episode that came meanwhile wins.
        underWay.batch().forEach(item -> waiting.putIfAbsent(item.episode().id(), item));
        // Past its lease an alert has ended by itself, so an outage takes bounded memory.
        waiting
            .values()
            .removeIf(item -> !item.episode().isOpen() && item.time().plus(lease).isBefore(now));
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
    List<Update> batch = waiting.values().stream().limit(BATCH).toList();
    ArrayNode body = JsonNodeFactory.instance.arrayNode();
    for (Update item : batch) {
      waiting.remove(item.episode().id());
      body.add(AlertmanagerJson.of(item.episode(), item.forwarded(), now, lease, audience));
    }
    underWay = new Post(batch, endpoint.post(body));
  }

  /** Whether it has been told everything, or the last try has failed. */
  boolean isSettled() {
    return underWay == null && (waiting.isEmpty() || trouble != null);
  }

  /** Why the last post failed, if it did. */
  Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  Endpoint endpoint() {
    return endpoint;
  }
}
