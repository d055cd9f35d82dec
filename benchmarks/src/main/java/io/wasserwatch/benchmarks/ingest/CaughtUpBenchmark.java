package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.topic.Sender;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The processor time of a reading once the job has caught up: 20,000 streams send one a second, in
 * real time. What the feed alone costs in producer and broker is measured first, and taken off.
 */
public final class CaughtUpBenchmark implements Benchmark {
  private static final String NAME = "ingest-caught-up";
  private static final int STREAMS = 20_000;

  /** Minutes that the topic holds at the start, so that windows are judged and not only learned. */
  private static final int HISTORY = 10;

  /** The feed goes on until the windows of its third minute are judged. */
  static final int SECONDS = 200;

  /** The last seconds, which count. They hold one periodic checkpoint. */
  static final int MEASURED = 120;

  @Override
  public List<String> names() {
    return List.of(NAME);
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    try (IngestHarness harness = new IngestHarness(session)) {
      double feed = microsOfFeeding(fleet("unread"), harness);
      double ours = micros(new OurJob(), fleet("ours"), harness) - feed;
      double theirs = micros(new PlainJob(true), fleet("theirs"), harness) - feed;
      results.accept(Ratio.ofCost(NAME, ours, theirs, "µs a reading"));
    }
  }

  /** What a reading costs while no job reads it. */
  static double microsOfFeeding(Workload unread, IngestHarness harness)
      throws InterruptedException {
    try (Sender sender = new Sender(harness.settings(unread), unread.topic())) {
      return microsWhileFeeding(unread, 0, sender, 30, 15);
    }
  }

  private static Workload fleet(String topic) {
    return new Workload(topic, STREAMS, HISTORY + 3, 60, 1, false);
  }

  private static double micros(JobUnderTest contender, Workload fleet, IngestHarness harness)
      throws Exception {
    Settings settings = harness.settings(fleet);
    try (Sender sender = new Sender(settings, fleet.topic());
        LocalJob job = harness.job(settings, "rocksdb")) {
      SplittableRandom random = new SplittableRandom(1);
      for (int second = 0; second < 60 * HISTORY; second += 2) {
        fleet.sendAll(second / 60, Workload.START + 1_000L * second, random, sender);
      }
      BooleanSupplier done = contender.build(job, fleet, settings);
      job.start(fleet.topic());
      IngestHarness.await(
          job,
          () -> job.metrics().of(CounterName.WINDOWS) >= (long) STREAMS * (HISTORY - 1),
          Duration.ofMinutes(10));
      double micros = microsWhileFeeding(fleet, HISTORY, sender, SECONDS, MEASURED);
      contender.verify(fleet);
      if (!done.getAsBoolean()) {
        throw new RunException(contender.getClass().getSimpleName() + " fell behind");
      }
      return micros;
    }
  }

  /** Feeds the fleet, and returns the process's microseconds for a reading in the last seconds. */
  static double microsWhileFeeding(
      Workload fleet, int fromMinute, Sender sender, int seconds, int measured)
      throws InterruptedException {
    SplittableRandom random = new SplittableRandom(2);
    long start = System.nanoTime();
    Duration before = Duration.ZERO;
    for (int second = 0; second < seconds; second++) {
      before = second == seconds - measured ? IngestHarness.processorTime() : before;
      int tick = 60 * fromMinute + second;
      fleet.sendAll(tick / 60, Workload.START + 1_000L * tick, random, sender);
      TimeUnit.NANOSECONDS.sleep(start + TimeUnit.SECONDS.toNanos(second + 1) - System.nanoTime());
    }
    return IngestHarness.processorTime().minus(before).toNanos() / 1e3 / measured / fleet.streams();
  }
}
