package io.wasserwatch.cli.forward;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.Incident;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells one webhook when an incident opens, grows worse or ends. A message is made when its turn
 * comes, from the incident as it then is, so an outage of the webhook costs one message an
 * incident. Only an incident that was opened is ended.
 */
public final class Notifier {
  /** With more waiting, Slack gets one message for all. */
  private static final int MOST_SINGLY = 5;

  /** An incident is worse once it is more severe, or has this many times the streams. */
  private static final int GROWTH = 10;

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  private final Endpoint endpoint;
  private final boolean isSlack;
  private final Alert.Severity least;
  private final Audience audience;
  private final Terminal terminal;
  private final Map<Incident<String>, Reported> reported = new WeakHashMap<>();
  private final Set<Incident<String>> waiting = new LinkedHashSet<>();

  /** Those whose last post got no answer, and may have arrived all the same. */
  private final Set<Incident<String>> mayBeOpen = new HashSet<>();

  private Map<Incident<String>, Reported> sending = Map.of();
  private @Nullable CompletableFuture<Optional<Endpoint.Failure>> underWay;
  private Instant nextPost = Instant.MIN;
  private int failures;

  private record Reported(boolean isOpen, Alert.Severity severity, int streams) {
    static Reported of(Incident<String> incident) {
      return new Reported(incident.isOpen(), incident.severity(), incident.streams());
    }
  }

  public Notifier(
      Endpoint endpoint,
      boolean isSlack,
      Alert.Severity least,
      Audience audience,
      Terminal terminal) {
    this.audience = audience;
    this.endpoint = endpoint;
    this.isSlack = isSlack;
    this.least = least;
    this.terminal = terminal;
  }

  /** Takes an incident that an earlier run has reported. */
  public void recall(Incident<String> incident) {
    if (eventOf(incident) != null) {
      reported.put(incident, Reported.of(incident));
    }
  }

  /** Takes an incident that has a new record. */
  public void note(Incident<String> incident) {
    waiting.add(incident);
  }

  /** Drops what has come and gone without a message, and returns how many incidents that is. */
  public int skipEnded() {
    int before = waiting.size();
    waiting.removeIf(
        one ->
            !one.isOpen()
                && !reported.containsKey(one)
                && !mayBeOpen.contains(one)
                && isWanted(one));
    return before - waiting.size();
  }

  private boolean isWanted(Incident<String> incident) {
    return incident.severity().compareTo(least) >= 0 && incident.hasLabels(audience::wants);
  }

  private @Nullable String eventOf(Incident<String> incident) {
    Reported before = reported.get(incident);
    if (!isWanted(incident)) {
      return null;
    }
    boolean wasOpened = before != null && before.isOpen();
    if (!incident.isOpen()) {
      return wasOpened || mayBeOpen.contains(incident) ? "ended" : null;
    }
    if (before == null || !wasOpened) {
      return "opened";
    }
    boolean isWorse =
        incident.severity() != before.severity() || incident.streams() >= GROWTH * before.streams();
    return isWorse ? "worsened" : null;
  }

  /** Takes the answer to the last post, if it has come, and starts the next. */
  public void advance(Instant now) {
    if (underWay != null && underWay.isDone()) {
      finish(underWay.join().orElse(null), now);
      underWay = null;
    }
    if (underWay != null || now.isBefore(nextPost)) {
      return;
    }
    int skipped = skipEnded();
    if (skipped > 0) {
      terminal.say(
          "Not sent to "
              + endpoint
              + ": "
              + Words.count(skipped, "incident")
              + " that had ended by then.");
    }
    waiting.removeIf(incident -> eventOf(incident) == null);
    List<Incident<String>> next =
        waiting.stream()
            .limit(isSlack && waiting.size() > MOST_SINGLY ? waiting.size() : 1)
            .sorted(Incident.WORST_FIRST)
            .toList();
    if (!next.isEmpty()) {
      List<Notification> news =
          next.stream()
              .map(
                  incident ->
                      new Notification(requireNonNull(eventOf(incident)), incident, audience))
              .toList();
      sending = next.stream().collect(Collectors.toMap(incident -> incident, Reported::of));
      underWay = endpoint.post(isSlack ? Notification.forSlack(news) : news.get(0).toJson());
    }
  }

  private void finish(Endpoint.@Nullable Failure failure, Instant now) {
    // These say that the message itself is wrong, so it would hold up the others for good.
    boolean isHopeless = failure != null && Set.of(400, 413, 422).contains(failure.status());
    if (failure == null || isHopeless) {
      reported.putAll(sending);
      mayBeOpen.removeAll(sending.keySet());
      // Slack takes one message a second.
      nextPost = isSlack ? now.plusSeconds(1) : now;
      if (failure != null) {
        terminal.warn(failure.message() + "; the message is dropped");
      } else if (failures > 0) {
        terminal.say(endpoint + " takes messages again.");
      }
      failures = 0;
    } else {
      if (failure.status() == 0) {
        mayBeOpen.addAll(sending.keySet());
      }
      Duration backOff =
          Collections.min(List.of(LONGEST_PAUSE, Duration.ofSeconds(1L << Math.min(10, failures))));
      nextPost = now.plus(Collections.max(List.of(backOff, failure.retryAfter())));
      if (failures++ == 0) {
        terminal.warn(failure.message() + "; trying again");
      }
    }
  }

  /** Whether nothing is left to send. */
  public boolean isIdle() {
    return underWay == null && waiting.stream().allMatch(incident -> eventOf(incident) == null);
  }

  /** The posts in a row that have failed. */
  public int failures() {
    return failures;
  }
}
