package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import java.util.List;
import java.util.function.Consumer;

/** The rate when one stream sends half of all records, beside the rate of an even fleet. */
public final class HotStreamBenchmark implements Benchmark {
  private static final String NAME = "balance-hot-stream";
  private static final Workload HOT = new Workload("hot", 500, 100, 200, 1, true);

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
      double hot = HOT.sampleCount() / harness.seconds(OurJob::new, HOT, "heap");
      double even =
          Workload.READINGS.sampleCount() / harness.seconds(OurJob::new, Workload.READINGS, "heap");
      results.accept(Ratio.ofRate(NAME, hot / 1e6, even / 1e6, "million samples a second"));
    }
  }
}
