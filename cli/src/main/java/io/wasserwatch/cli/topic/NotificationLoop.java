package io.wasserwatch.cli.topic;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.forward.Notifier;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.incident.IncidentLog;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.KafkaOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Follows the alerts topic for some {@link Notifier}s. The offsets up to which all have sent
 * everything are committed to a consumer group, so a restart repeats nothing and misses nothing
 * open.
 */
record NotificationLoop(Session session, List<Notifier> notifiers, String group) {
  private static final int FAILURES_TO_GIVE_UP = 3;

  /** A broker forgets a group's offsets after a week without a commit. */
  private static final Duration RECOMMIT = Duration.ofHours(1);

  void run() throws InterruptedException {
    IncidentLog<String> log = new IncidentLog<>(10_000);
    boolean untilEnd = session.settings().get(KafkaOptions.UNTIL_END);
    try (AlertFeed feed = new AlertFeed(session, group)) {
      Map<Integer, Long> committed = feed.topic().committed();
      Map<String, JsonNode> deleted = feed.listedAsOpen();
      feed.topic()
          .readToEnd(
              record ->
                  feed.alertIn(record)
                      .filter(alert -> JsonAlerts.recordOf(alert).isFiring())
                      .ifPresent(alert -> deleted.remove(alert.path("id").asText())));
      // What retention has deleted was sent, unless it was deleted unread.
      boolean wereSent = !committed.isEmpty() && !feed.topic().hasDeletedFrom(committed);
      for (JsonNode alert : deleted.values()) {
        log.add(JsonAlerts.recordOf(alert), wereSent ? this::recall : this::note);
      }

      // What was already sent is read first, since an incident's records may be in several
      // partitions.
      feed.topic()
          .tail(Long.MAX_VALUE)
          .readToEnd(
              record -> {
                if (record.offset() < committed.getOrDefault(record.partition(), 0L)) {
                  feed.alertIn(record)
                      .map(JsonAlerts::recordOf)
                      .ifPresent(alert -> log.add(alert, this::recall));
                }
              });
      feed.topic()
          .tail(Long.MAX_VALUE)
          .readToEnd(
              record -> {
                if (record.offset() >= committed.getOrDefault(record.partition(), 0L)) {
                  feed.alertIn(record)
                      .map(JsonAlerts::recordOf)
                      .ifPresent(alert -> log.add(alert, this::note));
                }
              });
      int ended = notifiers.stream().mapToInt(Notifier::skipEnded).max().orElseThrow();
      session
          .terminal()
          .say(
              "Sending notifications."
                  + (ended == 0 || committed.isEmpty()
                      ? ""
                      : " Not sent: "
                          + Words.count(ended, "incident")
                          + " that came and went since the last run."));
      StopRequest stop = StopRequest.listen();
      Instant commitAt = Instant.MIN;
      while (!stop.within(Duration.ofMillis(untilEnd ? 10 : 0))) {
        for (JsonNode alert :
            untilEnd ? List.<JsonNode>of() : feed.pollAllPartitions(Duration.ofMillis(50))) {
          log.add(JsonAlerts.recordOf(alert), this::note);
          commitAt = Instant.MIN;
        }
        notifiers.forEach(one -> one.advance(Instant.now()));
        if (notifiers.stream().allMatch(Notifier::isIdle) && Instant.now().isAfter(commitAt)) {
          feed.topic().commit();
          commitAt = Instant.now().plus(RECOMMIT);
          if (untilEnd) {
            return;
          }
        } else if (untilEnd
            && notifiers.stream().anyMatch(one -> one.failures() >= FAILURES_TO_GIVE_UP)) {
          throw new RunException("not all could be sent; the next run tries again");
        }
      }
    }
  }

  private void recall(Incident<String> incident) {
    notifiers.forEach(one -> one.recall(incident));
  }

  private void note(Incident<String> incident) {
    notifiers.forEach(one -> one.note(incident));
  }
}
