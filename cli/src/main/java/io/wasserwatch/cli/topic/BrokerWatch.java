package io.wasserwatch.cli.topic;

import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.kafka.Topics;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** Tells the user when a command has to wait for Kafka. Its clients reconnect by themselves. */
public final class BrokerWatch implements AutoCloseable {
  private static final long PROBE_SECONDS = 5;

  private final ScheduledExecutorService probes = Executors.newSingleThreadScheduledExecutor();
  private final AtomicBoolean isAway = new AtomicBoolean();
  private final Terminal terminal;
  private final Topics topics;

  /** Watches until it is closed. */
  @SuppressWarnings("FutureReturnValueIgnored") // A probe throws nothing.
  public BrokerWatch(Session session) {
    terminal = session.terminal();
    topics =
        new Topics(
            session.settings(),
            cause -> {
              if (!isAway.getAndSet(true)) {
                session.terminal().say("Waiting: " + cause);
              }
            });
    probes.scheduleWithFixedDelay(this::probe, PROBE_SECONDS, PROBE_SECONDS, TimeUnit.SECONDS);
  }

  /** For a command that answers a question: gives up on a broker that stays away. */
  public static <T> T ask(Session session, Function<Topics, T> question) {
    return await(session, Duration.ZERO, question);
  }

  /** For a command that serves: asks until the broker and the topics are there. */
  public static <T> T await(Session session, Function<Topics, T> question) {
    return await(session, ChronoUnit.FOREVER.getDuration(), question);
  }

  private static <T> T await(Session session, Duration patience, Function<Topics, T> question) {
    return Topics.await(
        session.settings(),
        patience,
        cause -> session.terminal().say("Waiting: " + cause),
        question);
  }

  private void probe() {
    try {
      var unused = topics.clusterId();
      if (isAway.getAndSet(false)) {
        terminal.say("Kafka answers again.");
      }
    } catch (RunException stillAway) {
      // That has been said.
    }
  }

  @Override
  public void close() {
    isAway.set(true); // So that a probe which is cut short says nothing.
    probes.shutdownNow();
    topics.close();
  }
}
