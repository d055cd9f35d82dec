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
  private Patience patience = new Patience(0, 0);
  private boolean caughtUp;
  private long fleetTime = UNKNOWN;

  /** Records are measured against no earlier time than this. */
  private long cleared = UNKNOWN;

  /** The part of {@link #cleared} that the watermark may follow. */
  private long released = UNKNOWN;

  private long aheadSince = UNKNOWN;
  private boolean astray;

  private long behindSince = UNKNOWN;
  private boolean lagging;

  /** Whether the time has just leapt in a way that may leave offsets stale. */
  private boolean leapt;

  private long leaptAt = UNKNOWN;

  public PartitionClock(String partition) {
    this.partition = partition;
  }

  /** Takes a record, and returns the fleet's time at this place in the partition. */
  public long observe(String stream, long time) {
    heard = true;
    long before = place();
    long recounts = bulk.recounts();
    bulk.observe((int) (Seeds.mix(0, stream.hashCode()) >>> 33), time);
    // In a backlog time always moves in leaps, and the streams' next records are right behind.
    leapt |= hasLeapt(before) && (bulk.recounts() != recounts || (caughtUp && isLed(before)));
    return place();
  }

  /** Notes that everything written before the fleet reached this time has been read. */
  public void clear(long time) {
    long before = place();
    cleared = Math.max(cleared, time);
    leapt |= hasLeapt(before) && isLed(before);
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
    this.patience = patience;
    caughtUp = tick.caughtUp();
    behindSince = since(isBehind(), behindSince, wallClock);
    lagging = isBehind() && wallClock - behindSince >= GRACE;
    if (leaptAt != UNKNOWN && wallClock - leaptAt >= GRACE) {
      leapt = false;
      clear(Math.min(fleetTime, bulk.time()));
    }
    leaptAt = since(leapt, leaptAt, wallClock);
    long before = place();
    fleetTime = tick.time();
    leapt |= hasLeapt(before) && isLed(before);
    watchForFastClocks(wallClock);
    // The watermark may come this far and cannot go back, even if the bulk does.
    clear(Math.min(fleetTime, bulk.time()));
  }

  private void watchForFastClocks(long wallClock) {
    if (fleetTime == UNKNOWN || !isAhead()) {
      astray = false;
      aheadSince = UNKNOWN;
    } else if (!caughtUp || aheadSince == UNKNOWN) {
      aheadSince = wallClock;
    } else if (wallClock - aheadSince >= ASTRAY_AFTER) {
      astray = true;
    }
  }

  /** Whether the partition's bulk is further ahead of the fleet than a stream in step can be. */
  public boolean isAhead() {
    return fleetTime == UNKNOWN || bulk.time() > fleetTime + patience.lateness() + patience.idle();
  }

  /** Whether it has stayed ahead with no backlog, so that its records go by the fleet's time. */
  public boolean isAstray() {
    return astray;
  }

  /** The streams' votes, if a record has come since the last call. */
  public Optional<FleetClock.Ballot> ballot() {
    if (!heard) {
      return Optional.empty();
    }
    heard = false;
    return Optional.of(new FleetClock.Ballot(partition, bulk.term(), bulk.votes()));
  }

  /** The time that records are measured against. */
  private long place() {
    return Math.max(cleared, astray ? fleetTime : bulk.time());
  }

  private boolean hasLeapt(long from) {
    return from != UNKNOWN && place() > from + patience.lateness();
  }

  /** Whether some stream was so far ahead of a time that it went by its own progress. */
  private boolean isLed(long time) {
    return bulk.front() > time + patience.lateness() + patience.idle();
  }

  private boolean isBehind() {
    return bulk.time() != UNKNOWN && bulk.time() + patience.lateness() < cleared;
  }

  /** When an unbroken spell of a condition began, or {@link #UNKNOWN} if it does not hold. */
  private static long since(boolean holds, long began, long wallClock) {
    if (!holds) {
      return UNKNOWN;
    }
    return began == UNKNOWN ? wallClock : began;
  }
}
