package io.wasserwatch.benchmarks.match;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.job.match.RouteKeys;
import io.wasserwatch.job.option.FlinkOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** How evenly one slot's matching falls on eight subtasks, and how often a window is copied. */
public final class BalanceBenchmark implements Benchmark {
  private static final int SUBTASKS = 8;
  private static final double BUSIEST_BUDGET = 2;
  private static final double COPIES_BUDGET = 4;

  /** The fleets of each kind. Each lies elsewhere on the grid of routes, and the worst counts. */
  private static final int FLEETS = 5;

  @Override
  public List<String> names() {
    return List.of("match-balance");
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) {
    double records = 0;
    double checks = 0;
    double copies = 0;
    for (Kind kind : List.of(Kind.ONE_KIND, Kind.CURVES)) {
      for (int seed = 1; seed <= FLEETS; seed++) {
        Fleet fleet = new Fleet(kind, MatchBenchmark.WINDOWS, seed);
        long[] received = new long[SUBTASKS];
        long[] checked = new long[SUBTASKS];
        for (OurMatching.Load load : new OurMatching(fleet, fleet.rule).loads) {
          int subtask =
              KeyGroupRangeAssignment.assignKeyToParallelOperator(
                  RouteKeys.of(load.route()), FlinkOptions.MAX_PARALLELISM, SUBTASKS);
          received[subtask] += load.windows();
          checked[subtask] += load.effort().filtered() + load.effort().measured();
        }
        double each =
            (double) LongStream.of(received).sum() / fleet.size()
                + 1; // One goes to the window store.
        session
            .terminal()
            .say(
                String.format(
                    Locale.ROOT,
                    "%s: %.2f copies; records %s, busiest %.2f; checks %s, busiest %.2f",
                    kind.title,
                    each,
                    Arrays.toString(received),
                    busiest(received),
                    Arrays.toString(checked),
                    busiest(checked)));
        records = Math.max(records, busiest(received));
        checks = Math.max(checks, busiest(checked));
        copies = Math.max(copies, each);
      }
    }
    results.accept(
        Ratio.ofCost("match-balance-records", records, BUSIEST_BUDGET, "busiest / mean"));
    results.accept(Ratio.ofCost("match-balance-checks", checks, BUSIEST_BUDGET, "busiest / mean"));
    results.accept(Ratio.ofCost("match-balance-copies", copies, COPIES_BUDGET, "copies a window"));
  }

  private static double busiest(long[] loads) {
    LongSummaryStatistics all = LongStream.of(loads).summaryStatistics();
    return all.getMax() / all.getAverage();
  }
}
