package io.wasserwatch.benchmarks.match;

import io.wasserwatch.error.RunException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Our matching and its peers on one fleet. Times are in seconds of the thread's processor time. */
final class MatchRun {
  /** A peer's searches are timed on one query in this many, and scaled up. */
  private static final int SAMPLED_IN = 19;

  /** Work is repeated while its runs have taken less than this, and the fastest counts. */
  private static final double SECONDS_FOR_REPEATS = 5;

  private static final int MOST_RUNS = 4;

  private final Fleet fleet;
  private final Timed<OurMatching> ours;

  record Timed<T>(T result, double seconds) {}

  MatchRun(Fleet fleet) {
    this.fleet = fleet;
    ours = fastest(() -> new OurMatching(fleet));
  }

  double ourSeconds() {
    return ours.seconds();
  }

  double ourRecall() {
    return (double) ours.result().found.cardinality() / fleet.copies().length;
  }

  /** The time to build the peer and ask it about every window, at our recall or 0.99. */
  double seconds(Function<Fleet, Peer> build) {
    Timed<Peer> built = fastest(() -> build.apply(fleet));
    Peer peer = built.result();
    while (found(peer, fleet.copies()) < Math.min(0.99, ourRecall()) * fleet.copies().length) {
      if (!peer.tryHarder()) {
        throw new RunException(peer.getClass().getSimpleName() + " cannot reach the recall");
      }
    }
    int[] sample = IntStream.range(0, fleet.size()).filter(id -> id % SAMPLED_IN == 0).toArray();
    return built.seconds() + fastest(() -> found(peer, sample)).seconds() * SAMPLED_IN;
  }

  /** How many of these windows are copies whose search gives their original. */
  private static int found(Peer peer, int[] queries) {
    BitSet found = new BitSet();
    for (int id : queries) {
      peer.search(id, other -> found.set(id, found.get(id) || isOriginal(other, id)));
    }
    return found.cardinality();
  }

  private static boolean isOriginal(int other, int id) {
    return Fleet.isCopy(id) && Fleet.original(id) == other;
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
