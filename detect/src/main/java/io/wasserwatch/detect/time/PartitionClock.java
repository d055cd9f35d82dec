package io.wasserwatch.detect.time;

import io.wasserwatch.hash.Seeds;
import java.util.Optional;

/**
 * Tells how far one partition has been read, in event time: its position, or partition time. Each
 * record is stamped with it, and a {@link StreamClock} takes the difference from the record's own
 * time as the stream's skew. The job's watermark never passes a partition's {@link
 * #watermarkLimit}.
 *
 * <p>In a backlog the position is the partition's own {@link MedianEventTime}. Once the backlog is
 * read, it is at least the fleet's time. Three situations wait a few seconds of the wall clock:
 *
 * <ul>
 *   <li>The position <em>jumps</em> while some stream was ahead of it. That stream's skew is now
 *       too large, and would close a window that is still filling. The watermark waits for its next
 *       records.
 *   <li>The median is <em>behind</em> the fleet. The partition's records may be on their way, so
 *       the watermark waits for them.
 *   <li>The median stays <em>ahead</em> of the fleet with no backlog anywhere. Then the partition
 *       holds fast clocks and not newer data: it is skewed, and its position is the fleet's time.
 * </ul>
 */
public final class PartitionClock {
  /** The time before anything is known. */
  public static final long UNKNOWN = MedianEventTime.UNKNOWN;

  private static final long SKEWED_AFTER = 3_000;
  private static final long WATERMARK_WAIT = 5_000;

  private final String partition;
  private final MedianEventTime median = new MedianEventTime();
  private boolean hasNewRecords;

  private TimeTolerance tolerance = new TimeTolerance(0, 0);
  private FleetClock.Time fleet = new FleetClock.Time(UNKNOWN, false);

  /** All that was written before the fleet reached this time has been read. */
  private long completeUntil = UNKNOWN;

  /** The part of {@link #completeUntil} that the watermark may follow. */
  private long released = UNKNOWN;

  private boolean jumped;
  private final Debounce sinceJump = new Debounce(WATERMARK_WAIT);
  private final Debounce behind = new Debounce(WATERMARK_WAIT);
  private final Debounce skewed = new Debounce(SKEWED_AFTER);

  public PartitionClock(String partition) {
    this.partition = partition;
  }

  /** Takes a record, and returns the position to stamp it with. */
  public long observe(String stream, long time) {
    hasNewRecords = true;
    long before = position();
    long changes = median.sampleChanges();
    median.observe((int) (Seeds.mix(0, stream.hashCode()) >>> 33), time);
    // In a backlog time always jumps, and the streams' next records are right behind.
    jumped |=
        hasJumped(before)
            && (median.sampleChanges() != changes || (fleet.caughtUp() && hasStreamAhead(before)));
    return position();
  }

  /** Notes that all that was written before the fleet reached this time has been read. */
  public void markComplete(long time) {
    long before = position();
    completeUntil = Math.max(completeUntil, time);
    jumped |= hasJumped(before) && hasStreamAhead(before);
    if (!jumped && (behind.hasLasted() || !isBehind())) {
      released = completeUntil;
    }
  }

  /** The time that the watermark must not pass, before the lateness is taken off. */
  public long watermarkLimit() {
    return jumped ? released : Math.max(released, median.time());
  }

  /** Takes the fleet's time. */
  public void update(FleetClock.Time next, TimeTolerance tolerance, long wallClock) {
    this.tolerance = tolerance;
    behind.update(isBehind(), wallClock);
    sinceJump.update(jumped, wallClock);
    if (sinceJump.hasLasted()) {
      jumped = false;
      markComplete(Math.min(fleet.time(), median.time()));
      sinceJump.update(false, wallClock);
    }
    long before = position();
    fleet = next;
    jumped |= hasJumped(before) && hasStreamAhead(before);
    skewed.update(
        fleet.time() != UNKNOWN && isAhead() && (fleet.caughtUp() || skewed.hasLasted()),
        wallClock);
    // The watermark may come this far and cannot go back, even if the median does.
    markComplete(Math.min(fleet.time(), median.time()));
  }

  /** Whether the median is further ahead of the fleet than a stream with a right clock can be. */
  public boolean isAhead() {
    return fleet.time() == UNKNOWN || median.time() > fleet.time() + tolerance.lead();
  }

  public boolean isSkewed() {
    return skewed.hasLasted();
  }

  /** The sample, if a record has come since the last call. */
  public Optional<FleetClock.PartitionSample> takeSample() {
    if (!hasNewRecords) {
      return Optional.empty();
    }
    hasNewRecords = false;
    return Optional.of(new FleetClock.PartitionSample(partition, median.epoch(), median.times()));
  }

  private long position() {
    return Math.max(completeUntil, isSkewed() ? fleet.time() : median.time());
  }

  private boolean hasJumped(long from) {
    return from != UNKNOWN && position() > from + tolerance.lateness();
  }

  private boolean hasStreamAhead(long of) {
    return median.maximum() > of + tolerance.lead();
  }

  private boolean isBehind() {
    return median.time() != UNKNOWN && median.time() + tolerance.lateness() < completeUntil;
  }

  /** Tells whether a condition has held without a break for some time. */
  private static final class Debounce {
    private final long duration;
    private long since = UNKNOWN;
    private boolean hasLasted;

    Debounce(long duration) {
      this.duration = duration;
    }

    void update(boolean holds, long wallClock) {
      since = !holds ? UNKNOWN : since == UNKNOWN ? wallClock : since;
      hasLasted = holds && wallClock - since >= duration;
    }

    boolean hasLasted() {
      return hasLasted;
    }
  }
}
