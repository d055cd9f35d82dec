package io.wasserwatch.benchmarks;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.wasserwatch.benchmarks.drift.DistanceBenchmark;
import io.wasserwatch.benchmarks.ingest.CaughtUpBenchmark;
import io.wasserwatch.benchmarks.ingest.FileRunBenchmark;
import io.wasserwatch.benchmarks.ingest.HotStreamBenchmark;
import io.wasserwatch.benchmarks.ingest.IngestBenchmark;
import io.wasserwatch.benchmarks.ingest.LatencyBenchmark;
import io.wasserwatch.benchmarks.ingest.LookBackBenchmark;
import io.wasserwatch.benchmarks.ingest.ScaleBenchmark;
import io.wasserwatch.benchmarks.ingest.SizingBenchmark;
import io.wasserwatch.benchmarks.match.GrowthBenchmark;
import io.wasserwatch.benchmarks.match.MatchBenchmark;
import io.wasserwatch.benchmarks.outlier.OutlierBenchmark;
import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.benchmarks.sketch.ErrorBenchmark;
import io.wasserwatch.benchmarks.sketch.SpeedBenchmark;
import io.wasserwatch.cli.Wasserwatch;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.error.UsageException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch bench}, which a checkout has and a release has not. */
@Command(
    name = "bench",
    header = "Measure speed and scale beside the alternatives.",
    description =
        "Both sides run in the same run, warmed up, on the same data, and their results are compared before their times. A ratio above 1 is better for Wasserwatch.",
    footer = {"  wasserwatch bench", "  wasserwatch bench ingest-heap sketch-error --output json"})
public final class BenchCommand extends Subcommand {
  private static final List<Benchmark> ALL =
      List.of(
          new FileRunBenchmark(),
          new IngestBenchmark(),
          new CaughtUpBenchmark(),
          new HotStreamBenchmark(),
          new ScaleBenchmark(),
          new SizingBenchmark(),
          new LookBackBenchmark(),
          new LatencyBenchmark(),
          new MatchBenchmark(),
          new GrowthBenchmark(),
          new OutlierBenchmark(),
          new DistanceBenchmark(),
          new SpeedBenchmark(),
          new ErrorBenchmark());

  private static final String ROW = "%-26s %12s %12s  %-26s %8s";

  @Parameters(
      paramLabel = "NAME",
      description = "The benchmarks to run. Default: all that have a peer.")
  private List<String> names = List.of();

  public static void main(String[] args) {
    Terminal terminal = Terminal.ofProcess();
    System.exit(
        Wasserwatch.run(Wasserwatch.commands(terminal, new BenchCommand()), terminal, args));
  }

  @Override
  protected void run(Session session) throws Exception {
    List<String> known = ALL.stream().flatMap(benchmark -> benchmark.names().stream()).toList();
    if (!known.containsAll(names)) {
      throw new UsageException("the benchmarks are " + String.join(", ", known));
    }
    if (!session.json()) {
      session.terminal().result(String.format(ROW, "name", "ours", "theirs", "unit", "ratio"));
    }
    for (Benchmark benchmark : ALL) {
      List<String> wanted =
          benchmark.names().stream()
              .filter(name -> names.isEmpty() ? benchmark.hasPeer() : names.contains(name))
              .toList();
      if (!wanted.isEmpty()) {
        benchmark.run(wanted, session, ratio -> print(ratio, session));
      }
    }
  }

  private static void print(Ratio ratio, Session session) {
    session
        .terminal()
        .result(
            session.json()
                ? JsonNodeFactory.instance
                    .objectNode()
                    .put("name", ratio.name())
                    .put("ours", ratio.ours())
                    .put("theirs", ratio.theirs())
                    .put("unit", ratio.unit())
                    .put("ratio", ratio.ratio())
                    .toString()
                : String.format(
                    ROW,
                    ratio.name(),
                    Figures.of(ratio.ours()),
                    Figures.of(ratio.theirs()),
                    ratio.unit(),
                    Figures.of(ratio.ratio())));
    session.terminal().out().flush();
  }
}
