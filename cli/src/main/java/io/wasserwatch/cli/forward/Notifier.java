package io.wasserwatch.cli.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.Incident;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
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

  /** A message may go out amid a burst. Its final size follows, if this many streams came later. */
  private static final int LATECOMERS = 10;

  /** A burst is over when no stream has joined for three checkpoints of the default interval. */
  private static final Duration CALM = Duration.ofSeconds(30);

  /** The message is wrong or the hook is gone, so another try would only hold up the rest. */
  private static final Set<Integer> FINAL_REFUSALS = Set.of(400, 403, 404, 410, 413, 422);

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  private final Endpoint endpoint;
  private final boolean isSlack;
  private final Alert.Severity least;
  private final Audience audience;
  private final Terminal terminal;
  private final Map<Incident<String>, Reported> reported = new WeakHashMap<>();
  private final Set<Incident<String>> waiting = new LinkedHashSet<>();

  private final Map<Incident<String>, Growth> growing = new HashMap<>();

  /** Those whose last post got no answer, and may have arrived all the same. */
  private final Set<Incident<String>> mayBeOpen = new HashSet<>();

  private Map<Incident<String>, Reported> sending = Map.of();
  private @Nullable CompletableFuture<Optional<Endpoint.Failure>> underWay;
  private Instant nextPost = Instant.MIN;
  private int failures;
  private boolean hasDropped;

  /** What the webhook knows, and with how many streams a calm incident is news again. */
  private record Reported(boolean isOpen, Alert.Severity severity, int streams, int nextSize) {}

  private record Growth(int streams, Instant since) {}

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
      reported.put(incident, reportOf(incident));
    }
  }

  /** Takes an incident that got a new record at the given time. */
  public void note(Incident<String> incident, Instant time) {
    waiting.add(incident);
    growing.merge(
        incident,
        new Growth(incident.streams(), time),
        (old, next) -> old.streams() == next.streams() ? old : next);
  }

  /**
   * After a final size, only twice the streams are news, so that slow growth takes few messages.
   */
  private Reported reportOf(Incident<String> incident) {
    int streams = incident.streams();
    boolean isFinal = reported.containsKey(incident) && !growing.containsKey(incident);
    int more = isFinal ? Math.max(LATECOMERS, streams) : LATECOMERS;
    return new Reported(incident.isOpen(), incident.severity(), streams, streams + more);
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
        incident.severity() != before.severity()
            || incident.streams() >= GROWTH * before.streams()
            || (incident.streams() >= before.nextSize() && !growing.containsKey(incident));
    return isWorse ? "worsened" : null;
  }

  /** Takes the answer to the last post, if it has come, and starts the next. */
  public void advance(Instant now) {
    if (underWay != null && underWay.isDone()) {
      finish(underWay.join().orElse(null), now);
      underWay = null;
    }
    for (Incident<String> incident : List.copyOf(growing.keySet())) {
      if (requireNonNull(growing.get(incident)).since().plus(CALM).isBefore(now)) {
        growing.remove(incident);
        waiting.add(incident);
      }
    }
    if (underWay != null || now.isBefore(nextPost)) {
      return;
    }
    int skipped = skipEnded();
    if (skipped > 0) {
      terminal.say(
          "Not sent to %s: %s that had ended by then."
              .formatted(endpoint, Words.count(skipped, "incident")));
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
      sending = next.stream().collect(Collectors.toMap(incident -> incident, this::reportOf));
      underWay = endpoint.post(isSlack ? Notification.forSlack(news) : news.get(0).toJson());
    }
  }

  private void finish(Endpoint.@Nullable Failure failure, Instant now) {
    if (failure == null || FINAL_REFUSALS.contains(failure.status())) {
      reported.putAll(sending);
      mayBeOpen.removeAll(sending.keySet());
      // Slack takes one message a second.
      nextPost = isSlack ? now.plusSeconds(1) : now;
      if (failure != null) {
        hasDropped = true;
        terminal.warn(failure.message() + "; the message is dropped");
      } else if (failures > 0) {
        terminal.say(endpoint + " takes messages again.");
      }
      failures = 0;
    } else {
      if (failure.status() == 0) {
        mayBeOpen.addAll(sending.keySet());
      }
      long backOff = Math.min(LONGEST_PAUSE.toSeconds(), 1L << Math.min(10, failures));
      nextPost = now.plusSeconds(Math.max(backOff, failure.retryAfter().toSeconds()));
      if (failures++ == 0) {
        terminal.warn(failure.message() + "; trying again");
      }
    }
  }

  /** Whether nothing is left to send. */
  public boolean isIdle() {
    return underWay == null && waiting.stream().allMatch(incident -> eventOf(incident) == null);
  }

  /** Whether the webhook has refused a message for good. */
  public boolean hasDropped() {
    return hasDropped;
  }

  /** What sets its consumer group apart from those of other webhooks and other labels. */
  public String groupSuffix() {
    return "-"
        + digest(endpoint.uri())
        + (audience.labels().isEmpty() ? "" : "-" + digest(audience.labels()));
  }

  /** A URL is a secret, so the group's name must not give it away. */
  private static String digest(Object value) {
    return UUID.nameUUIDFromBytes(value.toString().getBytes(UTF_8)).toString().substring(0, 8);
  }

  /** The posts in a row that have failed. */
  public int failures() {
    return failures;
  }
}
