package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.incident.IncidentLog;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps Alertmanagers in step with the alerts topic.
 *
 * <p>Alertmanager keeps alerts in memory only, and ends one that is not sent again in time. So all
 * that is firing is sent at every interval. The topic is the only state: a forwarder that starts
 * reads it from the beginning.
 */
public final class Forwarder {
  /** An alert outlasts this many intervals, so that a restart of the forwarder does not end it. */
  private static final int LEASE_INTERVALS = 5;

  /** Ended incidents are kept for a while, since an episode's end may be read before its start. */
  private final IncidentLog<String> log = new IncidentLog<>(10_000);

  private final List<Alertmanager> targets;
  private final Duration interval;
  private final Audience audience;
  private final Terminal terminal;

  /**
   * Those that have ended since the last round. An end is sent twice, in case the first was not
   * taken for one.
   */
  private final List<Alertmanager.Update> ended = new ArrayList<>();

  /** When each open episode was first forwarded, by id. */
  private final Map<String, Instant> forwarded = new HashMap<>();

  private Instant lastRound = Instant.MIN;

  /** Sends nothing yet. */
  public Forwarder(
      List<Endpoint> endpoints, Duration interval, Audience audience, Terminal terminal) {
    this.audience = audience;
    this.interval = interval;
    this.terminal = terminal;
    targets =
        endpoints.stream()
            .map(
                endpoint ->
                    new Alertmanager(endpoint, interval.multipliedBy(LEASE_INTERVALS), audience))
            .toList();
  }

  /** Takes a record from before the start. Episodes that are over must not page anyone again. */
  public void recall(JsonNode alert) {
    log.add(JsonAlerts.recordOf(alert));
  }

  /** Begins to send what was recalled and is still firing, and returns how many alerts that is. */
  public int start(Instant now) {
    offerAll(now);
    targets.forEach(target -> target.post(now));
    return forwarded.size();
  }

  /** Takes a new record. */
  public void forward(JsonNode alert, Instant now) {
    AlertRecord<String> record = JsonAlerts.recordOf(alert);
    boolean wasOpen = log.episodeOf(record).filter(Episode::isOpen).isPresent();
    Episode<String> episode = log.add(record).episode(record.id()).orElseThrow();
    if (episode.isOpen() != wasOpen && audience.wants(episode.first().labels())) {
      Alertmanager.Update update = updateOf(episode, now);
      offer(update);
      if (wasOpen) {
        forwarded.remove(episode.id());
        ended.add(update);
      }
    }
  }

  private Alertmanager.Update updateOf(Episode<String> episode, Instant now) {
    return new Alertmanager.Update(
        episode, forwarded.computeIfAbsent(episode.id(), id -> now), now);
  }

  private void offer(Alertmanager.Update update) {
    targets.forEach(target -> target.offer(update));
  }

  /** Sends what is due, and says when an Alertmanager fails or is back. It does not wait. */
  public void advance(Instant now) {
    if (now.isBefore(lastRound) || !now.isBefore(lastRound.plus(interval))) {
      offerAll(now);
    }
    for (Alertmanager target : targets) {
      boolean wasWell = target.trouble().isEmpty();
      target.advance(now);
      if (wasWell) {
        target.trouble().ifPresent(trouble -> terminal.warn(trouble + "; trying again"));
      } else if (target.trouble().isEmpty()) {
        terminal.say(target.endpoint() + " takes alerts again.");
      }
    }
  }

  /**
   * Waits until each Alertmanager has been told everything or has failed, and returns the failures.
   */
  public List<String> finish() throws InterruptedException {
    List<Alertmanager> busy = new ArrayList<>(targets);
    busy.removeIf(Alertmanager::isSettled);
    while (!busy.isEmpty()) {
      Thread.sleep(10);
      busy.forEach(target -> target.advance(Instant.now()));
      busy.removeIf(Alertmanager::isSettled);
    }
    return targets.stream().flatMap(target -> target.trouble().stream()).toList();
  }

  private void offerAll(Instant now) {
    lastRound = now;
    ended.forEach(this::offer);
    ended.clear();
    log.open().stream()
        .flatMap(incident -> incident.openEpisodes().stream())
        .filter(episode -> audience.wants(episode.first().labels()))
        .forEach(episode -> offer(updateOf(episode, now)));
  }
}
