package io.wasserwatch.benchmarks.match;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Seconds to match 100,000 windows. Each ratio is the worst of three fleets. */
public final class MatchBenchmark implements Benchmark {
  static final int WINDOWS = 100_000;

  private static final Map<String, Function<Fleet, Peer>> PEERS = new LinkedHashMap<>();

  static {
    PEERS.put("match-all-pairs", AllPairs::new);
    PEERS.put("match-jvector", Graph::new);
  }

  @Override
  public List<String> names() {
    return List.copyOf(PEERS.keySet());
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) {
    Map<String, Ratio> worst = new LinkedHashMap<>();
    for (Kind kind : Kind.values()) {
      MatchRun run = new MatchRun(new Fleet(kind, WINDOWS));
      for (String name : wanted) {
        double theirs = run.seconds(requireNonNull(PEERS.get(name)));
        Ratio ratio = Ratio.ofCost(name, run.ourSeconds(), theirs, "seconds");
        worst.merge(name, ratio, (one, other) -> one.ratio() <= other.ratio() ? one : other);
        session
            .terminal()
            .say(
                String.format(
                    Locale.ROOT,
                    "%s, %s: %.2f s at recall %.3f against %.2f s, ratio %.2f",
                    name,
                    kind.title,
                    ratio.ours(),
                    run.ourRecall(),
                    theirs,
                    ratio.ratio()));
      }
    }
    worst.values().forEach(results);
  }
}
