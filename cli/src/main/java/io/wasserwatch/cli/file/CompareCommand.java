package io.wasserwatch.cli.file;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.window.NearestScan;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.Observation;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.Match;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.parser.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch compare}. */
@Command(
    name = "compare",
    header = "Show which streams in files are closest to each other.",
    description =
        "Measures the distance between whole streams. A stream of curves counts as its mean curve.",
    footer = {
      "  wasserwatch compare readings.csv",
      "  wasserwatch compare a.csv b.csv --metric w1 --top 5"
    })
public final class CompareCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  @CommandLine.Option(
      names = "--top",
      paramLabel = "N",
      description = "The pairs to show. Default: 20.")
  private int top = 20;

  @Override
  protected List<Section> sections() {
    return List.of(
        InputOptions.SECTION,
        DetectionOptions.METRIC_SECTION,
        LocalOptions.SECTION.only(LocalOptions.DEAD_LETTERS));
  }

  @Override
  protected void run(Session session) throws IOException {
    if (top < 1) {
      throw new UsageException("--top must be at least 1");
    }
    Inputs inputs = new Inputs(paths, session);
    Map<Circle, Map<String, WholeStream>> circles = new HashMap<>();
    inputs.readAsJudged(
        one -> {
          if (one.numbers().length > 0) {
            circles
                .computeIfAbsent(
                    new Circle(one.group(), one.kind() == Observation.Kind.CURVE),
                    key -> new HashMap<>())
                .computeIfAbsent(one.stream(), name -> new WholeStream())
                .add(one);
          }
        });
    NearestScan<Pair> scan =
        new NearestScan<>(
            top,
            Comparator.comparing(Pair::first)
                .thenComparing(Pair::second)
                .thenComparing(pair -> pair.circle().toString()));
    long compared = 0;
    for (Map.Entry<Circle, Map<String, WholeStream>> streams : circles.entrySet()) {
      Circle circle = streams.getKey();
      Metric metric =
          session
              .settings()
              .get(circle.curves() ? DetectionOptions.CURVE_METRIC : DetectionOptions.METRIC);
      Map<String, UnitFunction> functions = new HashMap<>();
      streams.getValue().forEach((name, stream) -> functions.put(name, stream.function()));
      scan.offerPairs(
          functions, metric, (first, second) -> new Pair(first, second, circle, metric, functions));
      compared += functions.size();
    }
    List<Match<Pair>> pairs = scan.nearest();
    print(pairs, session);
    inputs.warn();
    String end = pairs.isEmpty() ? "; a pair needs two of one kind and one group." : ".";
    session.terminal().say("Compared " + Words.count(compared, "stream") + end);
  }

  private static void print(List<Match<Pair>> pairs, Session session) {
    Table table = new Table("stream", "other", "metric", "distance", "of the spread");
    for (Match<Pair> match : pairs) {
      Pair pair = match.key();
      double share = pair.metric().toNorm(match.distance()) / pair.smallerSpread();
      boolean hasShare = Double.isFinite(share);
      if (session.json()) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.putArray("streams").add(pair.first()).add(pair.second());
        json.put("metric", pair.metric().toString()).put("distance", match.distance());
        session.terminal().result(json.put("share", hasShare ? share : null).toString());
      } else {
        table.add(
            pair.first(),
            pair.second(),
            pair.metric().toString(),
            Figures.of(match.distance()),
            hasShare ? Figures.percent(share) : "");
      }
    }
    if (!session.json() && !pairs.isEmpty()) {
      table.print(session.terminal()::result);
    }
  }

  /** The streams that can be compared with each other. */
  private record Circle(String group, boolean curves) {}

  private record Pair(
      String first,
      String second,
      Circle circle,
      Metric metric,
      Map<String, UnitFunction> functions) {
    double smallerSpread() {
      return Math.min(spreadOf(first), spreadOf(second));
    }

    private double spreadOf(String stream) {
      return metric.normalize(requireNonNull(functions.get(stream))).spread(metric.p());
    }
  }
}
