package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.FleetOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * The processor time of a window under {@code --replays} on RocksDB, with a look-back of a week and
 * of an hour.
 */
public final class LookBackBenchmark implements Benchmark {
  private static final String NAME = "replay-look-back";

  /** Ten days of one-minute batches. */
  private static final Workload FLEET = new Workload("replays", 20, 14_400, 1, 30, false);

  @Override
  public List<String> names() {
    return List.of(NAME);
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    try (IngestHarness harness = new IngestHarness(session)) {
      harness.fill(FLEET);
      micros("1h", harness); // For the just-in-time compiler.
      results.accept(
          Ratio.ofCost(
              NAME,
              micros("7d", harness),
              micros("1h", harness),
              "µs a window, a week and an hour"));
    }
  }

  private static double micros(String lookBack, IngestHarness harness) throws Exception {
    Settings settings =
        harness
            .settings(FLEET)
            .with(DetectionOptions.DETECT, "drift")
            .with(FleetOptions.REPLAYS, "true")
            .with(FleetOptions.LOOK_BACK, lookBack);
    try (LocalJob job = harness.job(settings, "rocksdb")) {
      Topics.prepare(settings);
      Topology.onKafka(job.env(), settings, Scoring.OFF);
      // The last windows wait for a quiet topic.
      long windows = (long) FLEET.streams() * (FLEET.minutes() - 2);
      Duration before = IngestHarness.processorTime();
      job.start(NAME);
      IngestHarness.await(
          job, () -> job.metrics().of(CounterName.REPLAY_QUERIES) >= windows, Duration.ofHours(1));
      return IngestHarness.processorTime().minus(before).toNanos() / 1e3 / windows;
    }
  }
}
