package io.wasserwatch.cli.topic;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.forward.Notifier;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.incident.IncidentLog;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.KafkaOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Follows the alerts topic for one {@link Notifier}. The offsets up to which it has sent everything
 * are committed to a consumer group of its own, so a restart repeats nothing and misses nothing
 * open, whatever other webhooks do.
 */
final class NotificationLoop {
  private static final int FAILURES_TO_GIVE_UP = 3;

  /** A broker forgets a group's offsets after a week without a commit. */
  private static final Duration RECOMMIT = Duration.ofHours(1);

  private final IncidentLog<String> log = new IncidentLog<>(10_000);
  private final Notifier notifier;
  private final AlertFeed feed;
  private Instant commitAt = Instant.MIN;

  private NotificationLoop(Session session, Notifier notifier) {
    this.notifier = notifier;
    String name = session.settings().get(KafkaOptions.NAME);
    feed = new AlertFeed(session, name + "-notify" + notifier.groupSuffix());
  }

  /** Serves the notifiers until a stop, or under {@code --until-end} until each is done. */
  static void run(Session session, List<Notifier> notifiers) throws InterruptedException {
    List<NotificationLoop> loops = new ArrayList<>();
    try {
      notifiers.forEach(notifier -> loops.add(new NotificationLoop(session, notifier)));
      int ended = loops.stream().mapToInt(NotificationLoop::catchUp).max().orElseThrow();
      String skipped =
          " Not sent: %s that came and went since the last run."
              .formatted(Words.count(ended, "incident"));
      session.terminal().say("Sending notifications." + (ended == 0 ? "" : skipped));
      if (session.settings().get(KafkaOptions.UNTIL_END)) {
        finish(loops);
        return;
      }
      StopRequest stop = StopRequest.listen();
      while (!stop.within(Duration.ZERO)) {
        for (NotificationLoop loop : loops) {
          loop.poll(Duration.ofMillis(50).dividedBy(loops.size()));
          loop.send();
        }
      }
    } finally {
      loops.forEach(loop -> loop.feed.close());
    }
  }

  private static void finish(List<NotificationLoop> loops) throws InterruptedException {
    List<NotificationLoop> busy = new ArrayList<>(loops);
    while (!busy.isEmpty()) {
      busy.forEach(NotificationLoop::send);
      busy.removeIf(
          loop -> loop.notifier.isIdle() || loop.notifier.failures() >= FAILURES_TO_GIVE_UP);
      Thread.sleep(10);
    }
    if (loops.stream().anyMatch(loop -> !loop.notifier.isIdle())) {
      throw new RunException("not all could be sent; the next run tries again");
    } else if (loops.stream().anyMatch(loop -> loop.notifier.hasDropped())) {
      throw new RunException("a message was refused; check the URL and any --token");
    }
  }

  /**
   * Reads what the topic holds, and returns how many incidents came and went since the last run.
   */
  private int catchUp() {
    Map<Integer, Long> committed = feed.topic().committed();
    Predicate<ConsumerRecord<?, ?>> wasSent =
        record -> record.offset() < committed.getOrDefault(record.partition(), 0L);
    Consumer<Incident<String>> note = incident -> notifier.note(incident, Instant.MIN);

    Map<String, JsonNode> deleted = feed.listedAsOpen();
    readAgain(
        any -> true,
        alert -> {
          if (alert.isFiring()) {
            deleted.remove(alert.id());
          }
        });
    // What retention has deleted was sent, unless it was deleted unread.
    boolean wereSent = !committed.isEmpty() && !feed.topic().hasDeletedFrom(committed);
    for (JsonNode alert : deleted.values()) {
      log.add(JsonAlerts.recordOf(alert), wereSent ? notifier::recall : note);
    }
    // What was already sent is read first, since an incident's records may be in several
    // partitions.
    readAgain(wasSent, alert -> log.add(alert, notifier::recall));
    readAgain(wasSent.negate(), alert -> log.add(alert, note));
    int ended = notifier.skipEnded();
    return committed.isEmpty() ? 0 : ended;
  }

  private void readAgain(
      Predicate<ConsumerRecord<?, ?>> chosen, Consumer<AlertRecord<String>> reader) {
    feed.topic()
        .tail(Long.MAX_VALUE)
        .readToEnd(
            record -> {
              if (chosen.test(record)) {
                feed.alertIn(record).map(JsonAlerts::recordOf).ifPresent(reader);
              }
            });
  }

  private void poll(Duration wait) {
    for (JsonNode alert : feed.pollAllPartitions(wait)) {
      log.add(JsonAlerts.recordOf(alert), incident -> notifier.note(incident, Instant.now()));
      commitAt = Instant.MIN;
    }
  }

  private void send() {
    notifier.advance(Instant.now());
    if (notifier.isIdle() && Instant.now().isAfter(commitAt)) {
      feed.topic().commit();
      commitAt = Instant.now().plus(RECOMMIT);
    }
  }
}
