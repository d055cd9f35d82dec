package io.wasserwatch.time;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The fleet's time: the lower median of the streams' latest times, over all partitions. While that
 * stands still and nothing has a backlog, the time runs on with the wall clock, {@code idle}
 * behind.
 */
public final class FleetClock {
  /** A reader that has not reported for this long is taken to be down or behind. */
  private static final long FRESH = 2_000;

  /** With fewer voters than this, one fast device can be the median. */
  private static final int QUORUM = 3;

  /** Stands for all partitions after a restore, until their own ballots outlast it. */
  private static final String RESTORED = "";

  private final Patience patience;
  private final long[] caughtUpAt;
  private final Map<String, Box> boxes = new HashMap<>();
  private long ballots;
  private long bulk = Bulk.UNKNOWN;
  private long quiet;

  /** The latest time that was told with no backlog. Watermarks have followed it, so it stands. */
  private long reached = Bulk.UNKNOWN;

  private long lastReport = Bulk.UNKNOWN;

  /** Starts from the {@link #votes()} of an earlier run, or from none. */
  public FleetClock(int readers, Patience patience, Map<Integer, Long> votes) {
    this.patience = patience;
    caughtUpAt = new long[readers];
    Arrays.fill(caughtUpAt, Bulk.UNKNOWN);
    boxes.computeIfAbsent(RESTORED, name -> new Box()).votes = votes;
  }

  /** Takes one reader's report, and answers with the time. */
  public Tick report(int reader, boolean caughtUp, List<Ballot> cast, long wallClock) {
    cast.forEach(this::count);
    caughtUpAt[reader] = caughtUp ? wallClock : Bulk.UNKNOWN;
    boolean allCaughtUp = Arrays.stream(caughtUpAt).allMatch(at -> at >= wallClock - FRESH);
    if (allCaughtUp && lastReport >= wallClock - FRESH && reached != Bulk.UNKNOWN) {
      long elapsed = Math.max(0, wallClock - lastReport);
      quiet += elapsed;
      reached += Math.max(0, Math.min(elapsed, quiet - patience.idle()));
    }
    lastReport = wallClock;
    if (!cast.isEmpty() || bulk == Bulk.UNKNOWN) {
      long median = median(wallClock);
      quiet = median == bulk ? quiet : 0;
      bulk = median;
    }
    long time = Math.max(reached, bulk);
    reached = allCaughtUp ? time : reached;
    return new Tick(time, allCaughtUp);
  }

  /** Each sampled stream's latest time, in whichever partition. */
  public Map<Integer, Long> votes() {
    Map<Integer, Long> votes = new HashMap<>();
    for (Box box : boxes.values()) {
      box.votes.forEach((stream, time) -> votes.merge(stream, time, Math::max));
    }
    return votes;
  }

  private long median(long wallClock) {
    long[] times = votes().values().stream().mapToLong(Long::longValue).sorted().toArray();
    if (times.length == 0) {
      return Bulk.UNKNOWN;
    }
    long median = times[(times.length - 1) / 2];
    return times.length < QUORUM ? Math.min(median, wallClock) : median;
  }

  /**
   * Files a ballot, and drops those of partitions that were silent for a whole term of this one.
   */
  private void count(Ballot ballot) {
    Box box = boxes.computeIfAbsent(ballot.partition(), name -> new Box());
    box.votes = ballot.votes();
    box.heardAt = ++ballots;
    if (ballot.term() != box.term) {
      long silentBefore = box.termBeganAt;
      boxes.values().removeIf(other -> other.heardAt < silentBefore);
      box.term = ballot.term();
      box.termBeganAt = ballots;
    }
  }

  /**
   * One partition's votes: the latest time of each sampled stream, by the stream's hash.
   *
   * @param term counts the hours of event time that the partition has seen go by
   */
  public record Ballot(String partition, long term, Map<Integer, Long> votes)
      implements Serializable {}

  /**
   * The fleet's time, or {@link PartitionClock#UNKNOWN}.
   *
   * @param caughtUp whether no partition has a backlog
   */
  public record Tick(long time, boolean caughtUp) implements Serializable {}

  private static final class Box {
    Map<Integer, Long> votes = Map.of();
    long heardAt;
    long term;
    long termBeganAt;
  }
}
