package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.topic.Sender;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * The cores that a job takes on RocksDB once it has caught up and has a week's baselines, beside
 * half of those that the manual advises. Each stream sends a reading a second.
 */
public final class SizingBenchmark implements Benchmark {
  private static final double STREAMS_FOR_A_CORE = 25_000;

  /** The week's windows, and the minutes from one to the next. */
  private static final int WINDOWS = 340;

  private static final int APART = 30;

  @Override
  public List<String> names() {
    return List.of("sizing-5000", "sizing-12000");
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    for (String name : wanted) {
      int streams = Integer.parseInt(name.substring("sizing-".length()));
      try (IngestHarness harness = new IngestHarness(session)) {
        double feed = CaughtUpBenchmark.microsOfFeeding(live("unread", streams), harness);
        double cores = (micros(streams, harness) - feed) * streams / 1e6;
        results.accept(Ratio.ofCost(name, cores, streams / STREAMS_FOR_A_CORE / 2, "cores"));
      }
    }
  }

  /** The same streams, with single readings. */
  private static Workload live(String topic, int streams) {
    return new Workload(topic, streams, WINDOWS, 60, 1, false);
  }

  private static double micros(int streams, IngestHarness harness) throws Exception {
    Workload week = new Workload("fleet", streams, WINDOWS, 1, 30, false, APART);
    harness.fill(week);
    Settings settings = harness.settings(week);
    try (Sender sender = new Sender(settings, week.topic());
        LocalJob job = harness.job(settings, "rocksdb")) {
      Topics.prepare(settings);
      Topology.onKafka(job.env(), settings, Scoring.OFF);
      job.start("sizing");
      IngestHarness.await(
          job,
          () -> job.metrics().of(CounterName.WINDOWS) >= (long) streams * WINDOWS,
          Duration.ofHours(1));
      long before = job.metrics().of(CounterName.WINDOWS_JUDGED);
      double micros =
          CaughtUpBenchmark.microsWhileFeeding(
              live(week.topic(), streams),
              (WINDOWS + 2) * APART,
              sender,
              CaughtUpBenchmark.SECONDS,
              CaughtUpBenchmark.MEASURED);
      if (job.metrics().of(CounterName.WINDOWS_JUDGED) - before < 2L * streams) {
        throw new RunException("the job fell behind");
      }
      return micros;
    }
  }
}
