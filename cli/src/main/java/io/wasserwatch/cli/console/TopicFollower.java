package io.wasserwatch.cli.console;

import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.ControlTopic;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link FleetView} up to date, on a thread of its own. It waits for a broker or a topic
 * that is missing, and reads everything again when they are back.
 */
final class TopicFollower implements AutoCloseable {
  private static final Duration RETRY = Duration.ofSeconds(2);

  /** A consumer does not tell when its broker is gone, so it is asked for offsets this often. */
  private static final Duration PROBE = Duration.ofSeconds(3);

  private static final Duration PATIENCE = Duration.ofSeconds(12);

  private final JobClient job;
  private final Thread thread = new Thread(this::run, "console-topics");
  private volatile FleetView view = new FleetView();
  private volatile @Nullable String failure;
  private volatile @Nullable Instant answeredAt;
  private volatile boolean isClosed;

  TopicFollower(JobClient job) {
    this.job = job;
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  FleetView view() {
    return view;
  }

  /** Why the view is not up to date, if it is not. */
  Optional<String> trouble() {
    Instant last = answeredAt;
    if (failure != null) {
      return Optional.of("Waiting for Kafka: " + failure);
    } else if (last == null) {
      return Optional.of("Reading the job's topics.");
    }
    return Optional.of("Kafka has not answered since " + Words.time(last) + " UTC.")
        .filter(text -> last.plus(PATIENCE).isBefore(Instant.now()));
  }

  private void run() {
    while (!isClosed) {
      try {
        follow();
      } catch (RuntimeException away) {
        waitFor(Failures.explain(away));
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private void waitFor(String cause) {
    if (failure == null && !isClosed) {
      job.session().terminal().say("Waiting: " + cause);
    }
    failure = cause;
  }

  private void follow() {
    Topics.await(job.session().settings(), Duration.ZERO, this::waitFor, Topics::names);
    try (TopicReader streams = job.read(ControlTopic.STREAMS);
        TopicReader answers = job.read(ControlTopic.ANSWERS);
        AlertFeed alerts = job.alerts()) {
      FleetView fresh = new FleetView();
      alerts.readToEnd(fresh::addAlert);
      streams.readToEnd(fresh::addStream);
      answers.readToEnd(fresh::addAnswer);
      view = fresh;
      Instant probed = Instant.now();
      answeredAt = probed;
      if (failure != null) {
        failure = null;
        job.session().terminal().say("The console reads the job's topics.");
      }
      while (!isClosed) {
        ConsumerRecords<byte[], byte[]> news = streams.poll(Duration.ZERO);
        news.forEach(fresh::addStream);
        answers.poll(Duration.ZERO).forEach(fresh::addAnswer);
        alerts.poll(Duration.ofMillis(news.isEmpty() ? 100 : 0)).forEach(fresh::addAlert);
        if (probed.plus(PROBE).isBefore(Instant.now())) {
          answers.readToEnd(fresh::addAnswer);
          probed = Instant.now();
          answeredAt = probed;
        }
      }
    }
  }

  @Override
  public void close() {
    isClosed = true;
    thread.interrupt();
    try {
      thread.join(RETRY.toMillis());
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }
}
