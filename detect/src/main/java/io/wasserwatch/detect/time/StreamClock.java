package io.wasserwatch.detect.time;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * One stream's own time: which of its records are in order, and how far its windows may close.
 *
 * <p>Each record comes with the fleet's time at its place in its partition. Its <em>lead</em> is
 * its own time less that. The job's watermark plus the lead tells how far every partition has been
 * read by this stream's clock. A window closes in one of two ways:
 *
 * <ul>
 *   <li>By the stream's own records: one has passed the window's end, and so has the watermark plus
 *       the present lead. The second condition waits for a stream that is spread over partitions.
 *   <li>By the fleet's time, if the stream is quiet: the watermark plus the least lead that the
 *       stream has lately shown has passed the end. A device that uploads every few minutes is thus
 *       waited for. If another record is due within the window, the stream also gets a last wait on
 *       the wall clock, because the fleet's time leaps when a backlog ends or its median changes.
 *       If this close still turns out to be early, the window is opened again.
 * </ul>
 *
 * <p>A lead within the {@link TimeTolerance} counts as none, so the windows of streams that are in
 * step all close at the watermark. One stray timestamp changes nothing, since progress and a larger
 * lead count only when the next record confirms them.
 */
public final class StreamClock {
  private static final long NONE = PartitionClock.UNKNOWN;

  /** The least lead is kept for one to two such spans of the wall clock, and for two uploads. */
  private static final long LEAD_MEMORY = Duration.ofMinutes(10).toMillis();

  /** A stream's first record in a partition is a stray if it is this much older than expected. */
  private static final long OLDEST_FIRST_RECORD = Duration.ofDays(1).toMillis();

  /** Kafka keeps order only within a partition, so each has its own progress. */
  private final List<Progress> byPartition = new ArrayList<>(1);

  private long latest = NONE;
  private long interval = 1;

  /** When the last wait ends on the wall clock, once the stream is overdue. */
  private long waitEndsAt = NONE;

  /**
   * The watermark at which to look whether it has ended; {@code NONE} once it has. It is not
   * stored.
   */
  private long looksAgainAt = NONE;

  private long heardAt = NONE;
  private long lastLead;
  private long skew;
  private long leastLead;
  private long leastLeadBefore;
  private long leastLeadSince = NONE;
  private boolean hasReturned;

  private static final class Progress {
    final int partition;

    /** The time of the last record that was in order. */
    long last = NONE;

    /** The earlier of the last two such times. */
    long confirmed;

    Progress(int partition, long confirmed) {
      this.partition = partition;
      this.confirmed = confirmed;
    }
  }

  /**
   * Takes a record, and returns whether it is in order.
   *
   * @param partition any number that tells the record's partition from the others
   */
  public boolean observe(
      int partition, long time, long fleetTime, long wallClock, TimeTolerance tolerance) {
    hasReturned |= latest != NONE;
    heardAt = Math.max(heardAt, fleetTime);
    Progress own = null;
    for (int i = 0; own == null && i < byPartition.size(); i++) {
      own = byPartition.get(i).partition == partition ? byPartition.get(i) : null;
    }
    if (own == null) {
      own =
          new Progress(
              partition,
              latest == NONE || fleetTime == NONE
                  ? NONE
                  : Math.min(latest, fleetTime + skew - OLDEST_FIRST_RECORD));
      byPartition.add(own);
    }
    if (time < own.confirmed) {
      return false;
    }
    interval = own.last == NONE || time == own.last ? interval : Math.abs(time - own.last);
    waitEndsAt = NONE;
    looksAgainAt = NONE;
    latest = own.last == latest ? time : Math.max(latest, time);
    own.confirmed = Math.max(own.confirmed, Math.min(time, own.last));
    own.last = time;
    if (fleetTime != NONE) {
      observeLead(time - fleetTime, wallClock, tolerance);
    }
    return true;
  }

  private void observeLead(long lead, long wallClock, TimeTolerance tolerance) {
    long confirmed = Math.min(lead, lastLead);
    lastLead = lead;
    // The fleet's time is a median of latest times, and so is about a reporting interval old.
    boolean isInStep =
        confirmed >= -tolerance.lateness() && confirmed <= tolerance.lead() + 4 * interval;
    skew = isInStep ? 0 : confirmed;
    if (wallClock >= leastLeadSince + LEAD_MEMORY) {
      leastLeadBefore = leastLead;
      leastLead = lead;
      leastLeadSince = wallClock;
    }
    leastLead = Math.min(leastLead, lead);
  }

  /**
   * Whether a record that is out of order shows that a fast clock has been set right: the stream
   * had got far ahead of the present, and the record is much nearer to that.
   */
  public boolean isSetBackBy(long time, long wallClock, TimeTolerance tolerance) {
    // Fast clocks take the fleet's time with them if they are the majority.
    long present = Math.min(heardAt, wallClock);
    long ahead = confirmed() - present;
    return confirmed() != NONE
        && heardAt != NONE
        && ahead > tolerance.lead()
        && Math.abs(time - present) < ahead / 2;
  }

  /** Starts again, as a stream in step that has got to this time. */
  public void setBack(long time, long fleetTime) {
    byPartition.clear();
    latest = time;
    heardAt = fleetTime;

    assumeLead(0);
  }

  /**
   * Takes the right fleet time, after the last records came with one that ran ahead. A stream that
   * turns out to lead then closes its windows, though it never sends again.
   */
  public void correctFleetTime(long fleetTime, TimeTolerance tolerance) {
    if (confirmed() != NONE && confirmed() - fleetTime > tolerance.lead()) {
      assumeLead(confirmed() - fleetTime);
    }
    heardAt = fleetTime;
  }

  private void assumeLead(long lead) {
    skew = lead;
    lastLead = lead;
    leastLead = lead;
    leastLeadBefore = lead;
  }

  /** The latest time that two records in a row have reached, or {@link PartitionClock#UNKNOWN}. */
  public long confirmed() {
    long confirmed = NONE;
    for (Progress one : byPartition) {
      confirmed = Math.max(confirmed, one.confirmed);
    }
    return confirmed;
  }

  /** The number of partitions that the stream has come in. */
  public int partitions() {
    return byPartition.size();
  }

  /** The latest fleet time of any record. Bounded input has none. */
  public long heardAt() {
    return heardAt;
  }

  /** Whether its records have come from live input. */
  public boolean isLive() {
    return heardAt != NONE;
  }

  /** The time between its last two records. */
  public long interval() {
    return interval;
  }

  /** Whether the stream has sent more than one record. */
  public boolean hasReturned() {
    return hasReturned;
  }

  /** How far the stream's clock is ahead of the fleet's: 0 in step, negative when it lags. */
  public long skew() {
    return skew;
  }

  /** Takes the job's watermark, and keeps the last wait if the stream's next record is overdue. */
  public void advanceTo(long watermark, long wallClock, TimeTolerance tolerance) {
    if (waitEndsAt == NONE
        && isUnderWay(watermark)
        && watermark + quietLead(tolerance) > latest + interval) {
      waitEndsAt = wallClock + tolerance.idle() + Math.min(interval, LEAD_MEMORY);
    }
    looksAgainAt =
        waitEndsAt > wallClock && isUnderWay(watermark)
            ? watermark + (waitEndsAt - wallClock)
            : NONE;
  }

  /** The time before which the stream's windows may close. */
  public long streamWatermark(long watermark, TimeTolerance tolerance) {
    if (!isUnderWay(watermark)) {
      return watermark;
    }
    long quiet = watermark + quietLead(tolerance);
    boolean hasWaited = waitEndsAt != NONE && looksAgainAt == NONE;
    return Math.max(
        Math.min(latest, watermark + skew), hasWaited ? quiet : Math.min(quiet, latest + interval));
  }

  /** Whether live input is under way. A stream of bounded input has no clock. */
  private boolean isUnderWay(long watermark) {
    return latest != NONE && watermark != Long.MIN_VALUE && watermark != Long.MAX_VALUE;
  }

  /**
   * The first watermark at which the {@link #streamWatermark} reaches the given time, or at which
   * the last wait for it must be looked at.
   */
  public long watermarkFor(long time, TimeTolerance tolerance) {
    long whenQuiet = time - quietLead(tolerance);
    if (time <= latest) {
      return Math.min(whenQuiet, time - skew);
    }
    return time <= latest + interval ? whenQuiet : Math.max(whenQuiet, looksAgainAt);
  }

  /** The lead by which a quiet stream's windows close. */
  private long quietLead(TimeTolerance tolerance) {
    long least = Math.min(leastLead, leastLeadBefore);
    return least < -tolerance.lateness() || (skew > 0 && least > tolerance.lead()) ? least : 0;
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(
        out,
        byPartition,
        (one, to) -> {
          to.writeInt(one.partition);
          to.writeLong(one.confirmed);
          to.writeLong(one.last);
        });
    for (long field :
        new long[] {
          latest,
          interval,
          waitEndsAt,
          heardAt,
          lastLead,
          skew,
          leastLead,
          leastLeadBefore,
          leastLeadSince
        }) {
      out.writeLong(field);
    }
    out.writeBoolean(hasReturned);
  }

  public static StreamClock readFrom(DataInput in) throws IOException {
    StreamClock clock = new StreamClock();
    for (int left = Bytes.readSize(in); left > 0; left--) {
      Progress progress = new Progress(in.readInt(), in.readLong());
      progress.last = in.readLong();
      clock.byPartition.add(progress);
    }
    clock.latest = in.readLong();
    clock.interval = in.readLong();
    clock.waitEndsAt = in.readLong();
    clock.heardAt = in.readLong();
    clock.lastLead = in.readLong();
    clock.skew = in.readLong();
    clock.leastLead = in.readLong();
    clock.leastLeadBefore = in.readLong();
    clock.leastLeadSince = in.readLong();
    clock.hasReturned = in.readBoolean();
    return clock;
  }
}
