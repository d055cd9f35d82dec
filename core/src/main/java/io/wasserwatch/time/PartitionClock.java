package io.wasserwatch.time;

import io.wasserwatch.hash.Seeds;
import java.util.Optional;

/**
 * Where one partition's reader stands in the fleet's time.
 *
 * <p>A stream's offset is measured against that time, so a leap in it leaves the offsets stale, and
 * a watermark that leapt too would close windows that are still filling. Records are therefore
 * measured against the new time at once, and the watermark follows a few seconds of ticks later.
 */
public final class PartitionClock {
  /** The time before anything is known. */
  public static final long UNKNOWN = Bulk.UNKNOWN;

  /** How long a partition must lead a fleet with no backlog before its clock is taken as wrong. */
  private static final long ASTRAY_AFTER = 3_000;

  /** How long the watermark waits before it follows a leap. */
  private static final long GRACE = 5_000;

  private final String partition;
  private final Bulk bulk = new Bulk();
  private boolean heard;
  private long lateness;
  private long fleetTime = UNKNOWN;

  /** Records are measured against no earlier time than this. */
  private long cleared = UNKNOWN;

  /** The part of {@link #cleared} that the watermark may follow. */
  private long released = UNKNOWN;

  private long aheadSince = UNKNOWN;
  private boolean astray;

  private long behindSince = UNKNOWN;
  private boolean lagging;

  /** Whether the bulk has just leapt because other streams vote, not because time has passed. */
  private boolean leapt;

  private long leaptAt = UNKNOWN;

  public PartitionClock(String partition) {
    this.partition = partition;
  }

  /** Takes a record, and returns the fleet's time at this place in the partition. */
  public long observe(String stream, long time) {
    heard = true;
    long before = bulk.time();
    long recounts = bulk.recounts();
    bulk.observe((int) (Seeds.mix(0, stream.hashCode()) >>> 33), time);
    long after = bulk.time();
    leapt |= bulk.recounts() != recounts && before != UNKNOWN && after > before + lateness;
    return Math.max(cleared, astray ? fleetTime : after);
  }

  /** Notes that everything written before the fleet reached this time has been read. */
  public void clear(long time) {
    cleared = Math.max(cleared, time);
    if (!leapt && (lagging || !isBehind())) {
      released = cleared;
    }
  }

  /** The time that this partition holds the watermark to. With a backlog, that is its own bulk. */
  public long readUpTo() {
    return leapt ? released : Math.max(released, bulk.time());
  }

  /**
   * Takes the fleet's time. A partition that stays ahead of it while nothing has a backlog holds
   * fast devices, not newer data, and goes by the fleet's time.
   */
  public void tick(FleetClock.Tick tick, Patience patience, long wallClock) {
    fleetTime = tick.time();
    lateness = patience.lateness();
    if (fleetTime == UNKNOWN || bulk.time() <= fleetTime + lateness + patience.idle()) {
      astray = false;
      aheadSince = UNKNOWN;
    } else if (!tick.caughtUp() || aheadSince == UNKNOWN) {
      aheadSince = wallClock;
    } else if (wallClock - aheadSince >= ASTRAY_AFTER) {
      astray = true;
    }
    behindSince = since(isBehind(), behindSince, wallClock);
    lagging = isBehind() && wallClock - behindSince >= GRACE;
    leapt &= leaptAt == UNKNOWN || wallClock - leaptAt < GRACE;
    leaptAt = since(leapt, leaptAt, wallClock);
    // The watermark may come this far and cannot go back, even if the bulk does.
    clear(Math.min(fleetTime, bulk.time()));
  }

  /** The streams' votes, if a record has come since the last call. */
  public Optional<FleetClock.Ballot> ballot() {
    if (!heard) {
      return Optional.empty();
    }
    heard = false;
    return Optional.of(new FleetClock.Ballot(partition, bulk.term(), bulk.votes()));
  }

  private boolean isBehind() {
    return bulk.time() != UNKNOWN && bulk.time() + lateness < cleared;
  }

  /** When an unbroken spell of a condition began, or {@link #UNKNOWN} if it does not hold. */
  private static long since(boolean holds, long began, long wallClock) {
    if (!holds) {
      return UNKNOWN;
    }
    return began == UNKNOWN ? wallClock : began;
  }
}
