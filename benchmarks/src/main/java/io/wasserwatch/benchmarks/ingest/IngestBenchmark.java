package io.wasserwatch.benchmarks.ingest;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Records a second from Kafka to alerts, with checkpoints on. */
public final class IngestBenchmark implements Benchmark {

  private static final Workload BATCHES = new Workload("batches", 1_000, 100, 1, 1_000, false);

  private static final Map<String, Race> RACES = new LinkedHashMap<>();

  static {
    RACES.put("ingest-floor", new Race(Workload.READINGS, "heap", DropJob::new));
    RACES.put("ingest-heap", new Race(Workload.READINGS, "heap", () -> new PlainJob(false)));
    RACES.put("ingest-rocksdb", new Race(Workload.READINGS, "rocksdb", () -> new PlainJob(false)));
    RACES.put("ingest-tuned", new Race(Workload.READINGS, "rocksdb", () -> new PlainJob(true)));
    RACES.put(
        "ingest-small-windows",
        new Race(
            new Workload("small", 5_000, 100, 12, 1, false), "heap", () -> new PlainJob(false)));
    RACES.put("ingest-batches", new Race(BATCHES, "heap", () -> new PlainJob(false)));
  }

  private record Race(Workload workload, String backend, Supplier<JobUnderTest> peer) {}

  @Override
  public List<String> names() {
    return List.copyOf(RACES.keySet());
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    try (IngestHarness harness = new IngestHarness(session)) {
      Map<List<Object>, Double> ours = new HashMap<>();
      for (String name : wanted) {
        Race race = requireNonNull(RACES.get(name));
        List<Object> conditions = List.of(race.workload(), race.backend());
        if (!ours.containsKey(conditions)) {
          ours.put(conditions, harness.seconds(OurJob::new, race.workload(), race.backend()));
        }
        double theirs = harness.seconds(race.peer(), race.workload(), race.backend());
        double millions = race.workload().sampleCount() / 1e6;
        results.accept(
            Ratio.ofRate(
                name,
                millions / requireNonNull(ours.get(conditions)),
                millions / theirs,
                "million samples a second"));
      }
    }
  }
}
