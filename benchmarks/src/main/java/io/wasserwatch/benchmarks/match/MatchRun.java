package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.error.RunException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Our matching and its peers on one fleet. Times are in seconds of the thread's processor time. */
final class MatchRun {
  /** A peer's searches are timed on one run of queries in this many, and scaled up. */
  private static final int SAMPLED_IN = 20;

  private static final int RUN = 250;

  /** Work is repeated while its runs have taken less than this, and the fastest counts. */
  private static final double SECONDS_FOR_REPEATS = 15;

  private static final int MOST_RUNS = 4;

  private final Fleet fleet;
  private final Timed<OurMatching> ours;

  record Timed<T>(T result, double seconds) {}

  MatchRun(Fleet fleet, MatchRule rule) {
    this.fleet = fleet;
    ours = fastest(() -> new OurMatching(fleet, rule));
    int[] partners = ours.result().partners;
    for (int id = 0; id < partners.length; id++) {
      if (partners[id] != Fleet.NO_PARTNER
          && !(partners[id] < id
              && fleet.match(fleet.function(id), fleet.function(partners[id])))) {
        throw new RunException("Wasserwatch proposed a false match for window " + id);
      }
    }
    requireOurRecall(IntStream.of(fleet.copies()));
  }

  double ourSeconds() {
    return ours.seconds();
  }

  double ourRecall() {
    return recall(IntStream.of(fleet.copies()), this::weFound);
  }

  /** The time to build the peer and ask it about every window, at no less than the recall. */
  double seconds(Function<Fleet, Peer> build) {
    Timed<Peer> built = fastest(() -> build.apply(fleet));
    Peer peer = built.result();
    while (recallOf(peer) < fleet.rule.recall()) {
      if (!peer.tryHarder()) {
        throw new RunException(peer.getClass().getSimpleName() + " cannot reach the recall");
      }
    }
    int[] sample =
        IntStream.range(0, fleet.size())
            .filter(place -> place / RUN % SAMPLED_IN == SAMPLED_IN / 2)
            .map(peer::query)
            .toArray();
    Timed<BitSet> searched = fastest(() -> matched(peer, sample));
    requireOurRecall(searched.result().stream());
    return built.seconds() + searched.seconds() * fleet.size() / sample.length;
  }

  private double recallOf(Peer peer) {
    int[] bothEnds =
        IntStream.of(fleet.copies()).flatMap(id -> IntStream.of(id, fleet.original(id))).toArray();
    return recall(IntStream.of(fleet.copies()), matched(peer, bothEnds)::get);
  }

  /** The windows that the searches show to have an earlier partner. */
  private static BitSet matched(Peer peer, int[] queries) {
    BitSet matched = new BitSet();
    for (int id : queries) {
      peer.search(id, (one, other) -> matched.set(Math.max(one, other)));
    }
    return matched;
  }

  private void requireOurRecall(IntStream due) {
    double recall = recall(due, this::weFound);
    if (!(recall >= fleet.rule.recall())) {
      throw new RunException("Wasserwatch found only " + recall + " of the matches");
    }
  }

  private boolean weFound(int id) {
    return ours.result().partners[id] != Fleet.NO_PARTNER;
  }

  private static double recall(IntStream due, IntPredicate found) {
    return due.map(id -> found.test(id) ? 1 : 0).average().orElse(0);
  }

  private static <T> Timed<T> fastest(Supplier<T> work) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    List<Double> times = new ArrayList<>();
    while (true) {
      long start = clock.getCurrentThreadCpuTime();
      T result = work.get();
      times.add((clock.getCurrentThreadCpuTime() - start) / 1e9);
      if (times.size() == MOST_RUNS
          || times.stream().mapToDouble(time -> time).sum() > SECONDS_FOR_REPEATS) {
        return new Timed<>(result, Collections.min(times));
      }
    }
  }
}
