package io.wasserwatch.benchmarks.ingest;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Large fleets, in windows of 30 samples: their state beside its budget, and the job's pace. */
public final class ScaleBenchmark implements Benchmark {
  private static final double KB_FOR_A_STREAM = 48;
  private static final double HEAP_GB = 6;
  private static final Duration LONGEST = Duration.ofHours(3);

  private static final Map<String, Workload> FLEETS =
      new TreeMap<>(
          Map.of(
              "scale-state",
              new Workload("state", 1_000, 320, 1, 30, false),
              "scale-full-rocksdb",
              new Workload("full", Integer.getInteger("streams", 15_000), 720, 1, 30, false, 15),
              "scale-heap",
              new Workload("heap", 100_000, 50, 1, 30, false),
              "scale-rocksdb",
              new Workload("rocksdb", 1_000_000, 10, 1, 30, false)));

  @Override
  public List<String> names() {
    return List.copyOf(FLEETS.keySet());
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    for (String name : wanted) {
      try (IngestHarness harness = new IngestHarness(session)) {
        results.accept(measure(name, requireNonNull(FLEETS.get(name)), harness, session));
      }
    }
  }

  private static Ratio measure(String name, Workload fleet, IngestHarness harness, Session session)
      throws Exception {
    harness.fill(fleet);
    Settings settings =
        harness
            .settings(fleet)
            .with(FlinkOptions.CHECKPOINT_INTERVAL, name.contains("full") ? "30s" : "5m");
    try (LocalJob job = harness.job(settings, name.endsWith("rocksdb") ? "rocksdb" : "heap")) {
      Topics.prepare(settings);
      Topology.onKafka(job.env(), settings, Scoring.OFF);
      long windows = (long) fleet.streams() * fleet.minutes();
      Duration before = IngestHarness.processorTime();
      job.start(name);
      double seconds;
      try (Progress progress =
          new Progress(
              session.terminal(),
              () -> Words.count(job.metrics().of(CounterName.WINDOWS), "window"))) {
        // The last tenth shows what a window costs once the baselines are as full as they get.
        seconds =
            IngestHarness.await(
                job, () -> job.metrics().of(CounterName.WINDOWS) >= windows * 9 / 10, LONGEST);
        Duration settled = IngestHarness.processorTime();
        long done = job.metrics().of(CounterName.WINDOWS);
        seconds +=
            IngestHarness.await(
                job, () -> job.metrics().of(CounterName.WINDOWS) >= windows, LONGEST);
        session
            .terminal()
            .say(
                name
                    + ": "
                    + Figures.of(
                        (double) IngestHarness.processorTime().minus(settled).toMillis()
                            / Math.max(1, windows - done))
                    + " ms of processor time for each of the last windows");
      }
      double busy = IngestHarness.processorTime().minus(before).toMillis() / 1e3;
      session
          .terminal()
          .say(
              name
                  + ": "
                  + Words.number(job.metrics().of(CounterName.WINDOWS))
                  + " windows in "
                  + Figures.of(seconds)
                  + " s, and "
                  + Figures.of(busy)
                  + " s of processor time");
      System.gc();
      double heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 0x1p30;
      if (name.equals("scale-heap")) {
        return Ratio.ofCost(name, heap, HEAP_GB, "GB of live heap");
      }
      Path savepoint = Files.createTempDirectory(session.scratch(), "savepoint");
      job.stop(savepoint, LONGEST);
      return Ratio.ofCost(
          name,
          bytesIn(savepoint) / 1024.0 / fleet.streams(),
          KB_FOR_A_STREAM,
          "KB of state a stream");
    }
  }

  private static long bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
