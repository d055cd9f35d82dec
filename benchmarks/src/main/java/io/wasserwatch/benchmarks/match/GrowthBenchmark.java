package io.wasserwatch.benchmarks.match;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.WindowHistory;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.error.RunException;
import io.wasserwatch.function.Metric;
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
    return List.of("match-growth", "match-growth-small-windows", "match-hashing", "similar");
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) {
    for (String name : wanted) {
      Kind kind = name.equals("match-growth") ? Kind.ONE_KIND : Kind.SMALL_WINDOWS;
      results.accept(
          switch (name) {
            case "similar" -> similar(new Fleet(kind, LARGE, 1));
            case "match-hashing" ->
                Ratio.ofCost(
                    name,
                    micros(kind, LARGE, 0.99, session),
                    micros(kind, LARGE, 1, session),
                    "µs a window, hashed and not");
            default -> {
              double small = micros(kind, SMALL, 0.99, session);
              yield Ratio.ofCost(
                  name,
                  micros(kind, LARGE, 0.99, session),
                  small,
                  "µs a window, large fleet and small");
            }
          });
    }
  }

  private static double micros(Kind kind, int size, double recall, Session session) {
    Fleet fleet = new Fleet(kind, size, 1);
    MatchRule usual = fleet.rule;
    MatchRun run =
        new MatchRun(
            fleet, new MatchRule(usual.metric(), usual.embedding(), usual.radius(), recall, 1, 0));
    session
        .terminal()
        .say(
            String.format(
                Locale.ROOT,
                "%s, %,d windows: %.1f s at recall %.4f",
                kind.title,
                size,
                run.ourSeconds(),
                run.ourRecall()));
    return 1e6 * run.ourSeconds() / size;
  }

  /** The slowest of some queries for the ten nearest windows, against measuring every window. */
  private static Ratio similar(Fleet fleet) {
    Metric metric = fleet.rule.metric();
    WindowHistory history = new WindowHistory(fleet.windows, fleet.windows.get(0), metric);
    history.nearest(fleet.windows.get(0), 10); // Builds the tables.
    double ours = 0;
    double scan = 0;
    for (Window query : fleet.records.subList(0, 10)) {
      long start = System.nanoTime();
      double found = history.nearest(query, 10).get(9).distance();
      long middle = System.nanoTime();
      double exact =
          fleet.windows.stream()
              .mapToDouble(other -> metric.distance(query.function(), other.function()))
              .sorted()
              .toArray()[10];
      ours = Math.max(ours, (middle - start) / 1e9);
      scan = Math.max(scan, (System.nanoTime() - middle) / 1e9);
      if (found != exact) {
        throw new RunException("the index missed one of the ten nearest windows");
      }
    }
    return Ratio.ofCost("similar", ours, scan, "seconds");
  }
}
