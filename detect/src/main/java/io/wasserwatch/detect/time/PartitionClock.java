package io.wasserwatch.detect.time;

import io.wasserwatch.hash.Seeds;
import java.util.Optional;

/**
 * The fleet's time at the place up to which one partition has been read. Each record is stamped
 * with it, and the job's watermark never passes it.
 *
 * <p>In a backlog it is the partition's own {@link MedianEventTime}, since one partition may be
 * read hours ahead of another. Once the backlog is read, it is at least the {@link FleetClock}'s
 * time. A partition that stays ahead of that with no backlog anywhere holds fast clocks, and not
 * newer data: it is <em>skewed</em>, and its records are stamped with the fleet's time.
 */
public final class PartitionClock {
  /** The time before anything is known. */
  public static final long UNKNOWN = MedianEventTime.UNKNOWN;

  private final String partition;
  private final TimeTolerance tolerance;
  private final MedianEventTime median = new MedianEventTime();
  private boolean hasNewRecords;
  private long fleetTime = UNKNOWN;

  /** All that was written before the fleet reached this time has been read. */
  private long completeUntil = UNKNOWN;

  /** The wall clock's time since which the partition has been ahead with no backlog anywhere. */
  private long aheadSince = UNKNOWN;

  private boolean isSkewed;

  public PartitionClock(String partition, TimeTolerance tolerance) {
    this.partition = partition;
    this.tolerance = tolerance;
  }

  /** Takes a record, and returns the time to stamp it with. */
  public long observe(String stream, long time) {
    hasNewRecords = true;
    median.observe((int) (Seeds.mix(0, stream.hashCode()) >>> 33), time);
    return isSkewed ? fleetTime : position();
  }

  /** Notes that all that was written before the fleet reached this time has been read. */
  public void markComplete(long time) {
    completeUntil = Math.max(completeUntil, time);
  }

  /** The time that the watermark must not pass, before the lateness is taken off. */
  public long position() {
    return Math.max(completeUntil, median.time());
  }

  /** Takes the fleet's time. */
  public void update(FleetClock.Time fleet, long wallClock) {
    fleetTime = fleet.time();
    if (!isAhead() || !(fleet.caughtUp() || isSkewed)) {
      aheadSince = UNKNOWN;
    } else if (aheadSince == UNKNOWN) {
      aheadSince = wallClock;
    }
    isSkewed = aheadSince != UNKNOWN && wallClock - aheadSince >= FleetClock.IN_FLIGHT;
  }

  /** Whether the median is further ahead of the fleet than a stream with a right clock can be. */
  public boolean isAhead() {
    return fleetTime == UNKNOWN || median.time() > fleetTime + tolerance.lead();
  }

  public boolean isSkewed() {
    return isSkewed;
  }

  /** The sample, if a record has come since the last call. */
  public Optional<FleetClock.PartitionSample> takeSample() {
    if (!hasNewRecords) {
      return Optional.empty();
    }
    hasNewRecords = false;
    return Optional.of(new FleetClock.PartitionSample(partition, median.epoch(), median.times()));
  }
}
