package io.wasserwatch.benchmarks.ingest;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.cli.topic.Sender;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import io.wasserwatch.job.stream.Scoring;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * The time from a window's end until a consumer has its alert, with the fleet fed in real time at
 * half the rate that the machine can both produce and work off. The budget is the wait that the
 * options ask for: the lateness, and under exactly-once a checkpoint interval.
 */
public final class LatencyBenchmark implements Benchmark {
  private static final Map<String, KafkaOptions.Delivery> DELIVERIES =
      new TreeMap<>(
          Map.of(
              "latency-exactly-once",
              KafkaOptions.Delivery.EXACTLY_ONCE,
              "latency-at-least-once",
              KafkaOptions.Delivery.AT_LEAST_ONCE));

  private static final int WINDOW_SECONDS = 1;
  private static final int WINDOWS = 54;
  private static final int READINGS = 200;

  /** Windows that are fed after the last planted change, while its alert is on its way. */
  private static final int WINDOWS_AFTER = 25;

  @Override
  public List<String> names() {
    return List.copyOf(DELIVERIES.keySet());
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    try (IngestHarness harness = new IngestHarness(session)) {
      double seconds =
          harness.fill(Workload.READINGS) + harness.seconds(OurJob::new, Workload.READINGS, "heap");
      double rate = Workload.READINGS.recordCount() / seconds / 2;
      session.terminal().say("Feeding " + Words.number(Math.round(rate)) + " readings a second...");
      for (String name : wanted) {
        KafkaOptions.Delivery delivery = requireNonNull(DELIVERIES.get(name));
        Workload fleet =
            new Workload(
                name, (int) (rate * WINDOW_SECONDS / READINGS), WINDOWS, READINGS, 1, false);
        Settings settings =
            harness
                .settings(fleet)
                .with(WindowOptions.WINDOW, WINDOW_SECONDS + "s")
                .with(KafkaOptions.ALERTS_TOPIC, name + ".alerts")
                .with(KafkaOptions.DELIVERY, Values.wordFor(delivery));
        long waits =
            settings.get(WindowOptions.LATENESS)
                + (delivery == KafkaOptions.Delivery.EXACTLY_ONCE
                    ? FlinkOptions.longestWait(settings)
                    : 0);
        DescriptiveStatistics delays = delays(fleet, harness, session.with(settings));
        results.accept(Ratio.ofCost(name + "-median", delays.getPercentile(50), waits / 1e3, "s"));
        results.accept(Ratio.ofCost(name + "-p99", delays.getPercentile(99), waits / 1e3, "s"));
      }
    }
  }

  private static DescriptiveStatistics delays(
      Workload fleet, IngestHarness harness, Session session) throws Exception {
    Settings settings = session.settings();
    DescriptiveStatistics delays = new DescriptiveStatistics();
    Set<String> found = new HashSet<>();
    try (Sender sender = new Sender(settings, fleet.topic());
        LocalJob job = harness.job(settings, "heap")) {
      Topics.prepare(settings);
      Topology.onKafka(job.env(), settings, Scoring.OFF);
      job.start(fleet.topic());
      try (AlertFeed feed = new AlertFeed(session)) {
        CompletableFuture<Void> feeding =
            CompletableFuture.runAsync(
                () -> feed(fleet, sender), work -> new Thread(work, "fleet").start());
        while (!feeding.isDone()) {
          for (JsonNode alert : feed.poll(Duration.ofMillis(100))) {
            delays.addValue(
                Duration.between(AlertFeed.timeOf(alert), Instant.now()).toMillis() / 1e3);
            found.add(alert.path("stream").asText());
          }
        }
        feeding.join();
      }
    }
    found.removeAll(fleet.copies());
    JobUnderTest.requireFound("drift", fleet.drifting(), found, fleet);
    return delays;
  }

  private static void feed(Workload fleet, Sender sender) {
    SplittableRandom random = new SplittableRandom(1);
    long window = 1_000L * WINDOW_SECONDS;
    long start = (System.currentTimeMillis() / window + 3) * window;
    for (int tick = 0; tick < (WINDOWS + WINDOWS_AFTER) * READINGS; tick++) {
      long time = start + tick * window / READINGS;
      while (System.currentTimeMillis() < time) {
        LockSupport.parkUntil(time);
      }
      fleet.sendAll(tick / READINGS, time, random, sender);
    }
  }
}
