package io.wasserwatch.time;

import io.wasserwatch.hash.Seeds;
import java.util.Optional;

/** Where one partition's reader stands in the fleet's time. */
public final class PartitionClock {
  /** The time before anything is known. */
  public static final long UNKNOWN = Bulk.UNKNOWN;

  /** How long a partition must lead a fleet with no backlog before its clock is taken as wrong. */
  private static final long ASTRAY_AFTER = 3_000;

  private final String partition;
  private final Bulk bulk = new Bulk();
  private boolean heard;
  private long cleared = UNKNOWN;
  private long fleetTime = UNKNOWN;
  private long aheadSince = UNKNOWN;
  private boolean astray;

  public PartitionClock(String partition) {
    this.partition = partition;
  }

  /** Takes a record, and returns the fleet's time at this place in the partition. */
  public long observe(String stream, long time) {
    heard = true;
    bulk.observe((int) (Seeds.mix(0, stream.hashCode()) >>> 33), time);
    return astray ? fleetTime : readUpTo();
  }

  /** Notes that everything written before the fleet reached this time has been read. */
  public void clear(long time) {
    cleared = Math.max(cleared, time);
  }

  /** The time that this partition holds the watermark to. With a backlog, that is its own bulk. */
  public long readUpTo() {
    return Math.max(cleared, bulk.time());
  }

  /**
   * Takes the fleet's time. A partition that stays ahead of it while nothing has a backlog holds
   * fast devices, not newer data, and goes by the fleet's time.
   */
  public void tick(FleetClock.Tick tick, Patience patience, long wallClock) {
    fleetTime = tick.time();
    if (fleetTime == UNKNOWN || bulk.time() <= fleetTime + patience.lateness() + patience.idle()) {
      astray = false;
      aheadSince = UNKNOWN;
    } else if (!tick.caughtUp() || aheadSince == UNKNOWN) {
      aheadSince = wallClock;
    } else if (wallClock - aheadSince >= ASTRAY_AFTER) {
      astray = true;
    }
  }

  /** The streams' votes, if a record has come since the last call. */
  public Optional<FleetClock.Ballot> ballot() {
    if (!heard) {
      return Optional.empty();
    }
    heard = false;
    return Optional.of(new FleetClock.Ballot(partition, bulk.term(), bulk.votes()));
  }
}
