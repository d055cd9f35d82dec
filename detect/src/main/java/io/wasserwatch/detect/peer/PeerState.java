package io.wasserwatch.detect.peer;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.WindowSpec;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The kinds among the streams of one {@linkplain PeerWindow#keyOf key}, and who belongs to which.
 */
public final class PeerState {
  /** The rounds from one clustering to the next. */
  static final int CLUSTER_EVERY = 8;

  /**
   * A round of records lasts for this share of their usual interval, which leaves room for jitter.
   */
  private static final double ROUND_SHARE = 0.9;

  final NavigableMap<Long, PeerKind> kinds = new TreeMap<>();
  long lastId = PeerMember.NO_KIND;
  long round;
  long clusteredAt;

  /** The median time between a stream's windows. */
  long interval;

  /** When the streams were last checked for those that are to be forgotten. */
  long sweptAt;

  /**
   * For how long after a round's first window others join it. Time windows all end together.
   * Batches, curves and count windows do not, and a round takes about one of each stream.
   */
  public long roundMillis(WindowSpec spec) {
    return spec.unit() == WindowSpec.Unit.TIME ? 0 : (long) (ROUND_SHARE * interval);
  }

  /** Whether the streams are to be checked now, if that is done once in a period. */
  public boolean takesSweep(long time, long period) {
    boolean isDue = round == 1 || time - sweptAt >= period;
    sweptAt = isDue ? time : sweptAt;
    return isDue;
  }

  void nextRound() {
    round++;
    kinds.values().removeIf(kind -> !kind.history.hasLevelWithin(LevelHistory.ROUNDS));
    kinds.values().forEach(kind -> kind.advanceTo(round));
  }

  boolean isClusteringDue() {
    return round == Resemblance.FEWEST_ROUNDS || round % CLUSTER_EVERY == 0;
  }

  /** Finds the panel's kinds. A cluster continues the kind that most of its members were in. */
  void cluster(List<PeerMember> panel) {
    clusteredAt = round;
    Set<Long> continued = new HashSet<>();
    Set<Long> absorbed = new HashSet<>();
    for (List<PeerMember> cluster :
        AverageLinkage.clusters(
            panel,
            (one, other) -> new Resemblance(one.history, other.history).distance(),
            PeerKind.SMALLEST)) {
      List<List<PeerMember>> byKind =
          cluster.stream()
              .filter(member -> kinds.containsKey(member.kind) && !continued.contains(member.kind))
              .collect(
                  Collectors.groupingBy(member -> member.kind, TreeMap::new, Collectors.toList()))
              .values()
              .stream()
              .filter(members -> members.size() >= PeerKind.SMALLEST)
              .toList();
      byKind.forEach(members -> absorbed.add(members.get(0).kind));
      List<PeerMember> core =
          byKind.stream().max(Comparator.comparingInt(List::size)).orElseGet(() -> found(cluster));
      PeerKind kind = requireNonNull(kinds.get(core.get(0).kind));
      continued.add(kind.id);
      kind.summarize(core);
      cluster.forEach(member -> member.join(kind));
    }
    absorbed.removeAll(continued);
    kinds.keySet().removeAll(absorbed);
  }

  /**
   * Makes the members a new kind, by way of a first fit that has only offsets, and returns them.
   */
  private List<PeerMember> found(List<PeerMember> members) {
    PeerKind kind = new PeerKind(++lastId);
    kinds.put(kind.id, kind);
    double[] levels =
        members.stream().mapToDouble(member -> Statistics.median(member.history.levels)).toArray();
    double middle = Statistics.median(levels);
    for (int i = 0; i < levels.length; i++) {
      members.get(i).gain = 1;
      members.get(i).offset = levels[i] - middle;
    }
    kind.summarize(members);
    members.forEach(member -> member.join(kind));
    return members;
  }

  /**
   * Gives the nearest kind to a member that no cluster took. If none is near, it leaves its own,
   * unless it is settled there or is being judged as odd.
   */
  void place(PeerMember member) {
    member.placedAt = round;
    PeerKind nearest = null;
    double least = Double.POSITIVE_INFINITY;
    for (PeerKind kind : kinds.values()) {
      double distance = new Resemblance(member.history, kind.history).distance();
      // Another kind must be clearly nearer than its own.
      double weighted = kind.id == member.kind ? distance / 2 : distance;
      if (distance <= 1 && weighted < least && kind.history.hasLevelWithin(CLUSTER_EVERY)) {
        nearest = kind;
        least = weighted;
      }
    }
    if (nearest != null) {
      member.join(nearest);
    } else if (!kinds.containsKey(member.kind) || !(member.isSettled() || member.run.isOdd())) {
      member.kind = PeerMember.NO_KIND;
    }
  }
}
