package io.wasserwatch.benchmarks.match;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * How the time for a window grows with a fleet of one kind. A quadratic method has a ratio of 0.1.
 */
public final class GrowthBenchmark implements Benchmark {
  private static final int SMALL = 100_000;
  private static final int LARGE = 1_000_000;

  @Override
  public List<String> names() {
    return List.of("match-growth");
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) {
    double small = micros(SMALL, session);
    results.accept(
        Ratio.ofCost(
            "match-growth", micros(LARGE, session), small, "µs a window, large fleet and small"));
  }

  private static double micros(int size, Session session) {
    MatchRun run = new MatchRun(new Fleet(Kind.ONE_KIND, size));
    session
        .terminal()
        .say(
            String.format(
                Locale.ROOT,
                "%,d windows: %.1f s at recall %.4f",
                size,
                run.ourSeconds(),
                run.ourRecall()));
    return 1e6 * run.ourSeconds() / size;
  }
}
