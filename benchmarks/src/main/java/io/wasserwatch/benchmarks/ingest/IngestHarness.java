package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.cli.local.FlinkPaths;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;

/** A broker, and the same conditions for every job that runs against it. */
final class IngestHarness implements AutoCloseable {
  private static final int SUBTASKS = Math.min(8, Runtime.getRuntime().availableProcessors());

  /** A job is first run for this long, so that Java's compiler is done with most of it. */
  private static final Duration WARM_UP = Duration.ofSeconds(20);

  private static final Duration LONGEST = Duration.ofMinutes(30);

  /** A job is run again while its runs have taken less than this. */
  private static final double SECONDS_FOR_REPEATS = 30;

  private static final int MOST_RUNS = 5;

  private final Session session;
  private final LocalBroker broker;
  private final Map<Workload, Double> fillTimes = new HashMap<>();
  private int runs;

  IngestHarness(Session session) throws Exception {
    this.session = session;
    broker =
        new LocalBroker(
            0,
            Files.createTempDirectory(session.scratch(), "kafka"),
            Map.of("num.partitions", Integer.toString(2 * SUBTASKS)));
  }

  /** The options of a new job on the workload's topic. */
  Settings settings(Workload workload) {
    return Settings.DEFAULTS
        .with(KafkaOptions.KAFKA, broker.address())
        .with(KafkaOptions.TOPIC, workload.topic())
        .with(KafkaOptions.NAME, "run-" + runs++)
        .with(WindowOptions.WINDOW, "1m")
        .with(FlinkOptions.PARALLELISM, Integer.toString(SUBTASKS));
  }

  /** Fills the workload's topic if it is empty, and returns the seconds that its filling took. */
  double fill(Workload workload) {
    return fillTimes.computeIfAbsent(workload, this::timeFilling);
  }

  private double timeFilling(Workload workload) {
    session
        .terminal()
        .say("Filling a topic with " + Words.count(workload.sampleCount(), "sample") + "...");
    long start = System.nanoTime();
    workload.fill(settings(workload));
    return (System.nanoTime() - start) / 1e9;
  }

  LocalJob job(Settings settings, String backend) throws IOException {
    Configuration flink = FlinkOptions.configuration(settings, false);
    flink.set(StateBackendOptions.STATE_BACKEND, backend.equals("heap") ? "hashmap" : backend);
    flink.set(
        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
        FlinkPaths.address(session.scratch().resolve("checkpoints")));
    flink.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    return new LocalJob(flink, session.scratch());
  }

  /** The median time from the job's start to its last result, after a warm-up. */
  double seconds(Supplier<JobUnderTest> contender, Workload workload, String backend)
      throws Exception {
    fill(workload);
    for (double spent = 0; spent < 0.8 * (double) WARM_UP.toSeconds(); ) {
      spent += once(contender.get(), workload, backend, WARM_UP);
    }
    List<Double> times = new ArrayList<>();
    for (double spent = 0;
        times.size() < MOST_RUNS && spent < SECONDS_FOR_REPEATS;
        spent += times.get(times.size() - 1)) {
      JobUnderTest job = contender.get();
      times.add(once(job, workload, backend, LONGEST));
      job.verify(workload);
    }
    session
        .terminal()
        .say(
            contender.get().getClass().getSimpleName()
                + " on "
                + backend
                + ", seconds: "
                + times.stream().map(Figures::of).toList());
    return new Median().evaluate(times.stream().mapToDouble(Double::doubleValue).toArray());
  }

  private double once(JobUnderTest contender, Workload workload, String backend, Duration limit)
      throws Exception {
    Settings settings = settings(workload);
    System.gc(); // No job pays for the garbage of the one before.
    try (LocalJob job = job(settings, backend)) {
      BooleanSupplier done = contender.build(job, workload, settings);
      job.start(settings.get(KafkaOptions.NAME));
      return await(job, done, limit);
    }
  }

  /** The seconds until the condition holds, or the limit is reached. */
  static double await(LocalJob job, BooleanSupplier done, Duration limit) throws Exception {
    long start = System.nanoTime();
    for (int polls = 1;
        !done.getAsBoolean() && System.nanoTime() - start < limit.toNanos();
        polls++) {
      Thread.sleep(20);
      if (polls % 250 == 0 && job.health().ended()) {
        job.await();
      }
    }
    return (System.nanoTime() - start) / 1e9;
  }

  static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() {
    broker.close();
  }
}
