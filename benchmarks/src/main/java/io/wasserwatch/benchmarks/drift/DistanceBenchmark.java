package io.wasserwatch.benchmarks.drift;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Jmh;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.detect.drift.NeighbourSearch;
import io.wasserwatch.error.RunException;
import java.util.List;
import java.util.function.Consumer;
import org.openjdk.jmh.runner.RunnerException;

/** The inner loop of drift, with its reference laid out flat and as objects. */
public final class DistanceBenchmark implements Benchmark {
  private static final String NAME = "drift-distance";

  @Override
  public List<String> names() {
    return List.of(NAME);
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results)
      throws RunnerException {
    if (new NeighbourSearch().flat() != new NeighbourSearch().objects()) {
      throw new RunException("the two layouts give different distances");
    }
    results.accept(
        Ratio.ofCost(
            NAME,
            Jmh.nanos(Jmh.method(NeighbourSearch.class, "flat")),
            Jmh.nanos(Jmh.method(NeighbourSearch.class, "objects")),
            "ns a window"));
  }
}
