package io.wasserwatch.time;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One stream's own watermark: the time before which its records are taken to have arrived.
 *
 * <p>A stream's offset is its time less the fleet's. While that is within the {@link
 * TimeTolerance}, the stream's watermark is the job's. Otherwise it follows the stream's own
 * records, and once the stream has been quiet for {@code idle}, the job's watermark plus the
 * offset.
 *
 * <p>One stray timestamp changes nothing: the offset is the smaller one of the last two records,
 * and a step back counts only if the next record confirms it.
 */
public final class StreamClock {
  private static final long NONE = Long.MIN_VALUE;

  private long latest = NONE;
  private long latestLead;
  private long step;
  private long reached;
  private long offset;
  private boolean wentBack;

  /** Takes a record's time, and the fleet's time where it was read. */
  public void observe(long time, long fleetTime, TimeTolerance tolerance) {
    wentBack = !wentBack && latest != NONE && time < latest - tolerance.lateness();
    if (wentBack) {
      // Strays that take turns with right times do not confirm each other.
      latestLead = offset > 0 ? latestLead : Math.min(latestLead, 0);
      return;
    }
    long lead = fleetTime == PartitionClock.UNKNOWN ? 0 : time - fleetTime;
    long confirmedLead = Math.min(lead, latestLead);
    if (latest == NONE) {
      reached = time;
    } else {
      reached = Math.min(time, latest);
      step = time == latest ? step : Math.abs(time - latest);
    }
    offset =
        leads(confirmedLead, tolerance) || confirmedLead < -tolerance.lateness()
            ? confirmedLead
            : 0;
    latest = time;
    latestLead = lead;
  }

  /**
   * Measures the stream's progress against an earlier time than its records were read at. A stream
   * that turns out to lead then closes its windows, though it never sends again.
   */
  public void measureAgain(long fleetTime, TimeTolerance tolerance) {
    if (latest != NONE && leads(reached - fleetTime, tolerance)) {
      offset = reached - fleetTime;
      latestLead = latest - fleetTime;
    }
  }

  private boolean leads(long lead, TimeTolerance tolerance) {
    // A median of latest times is about a reporting interval old, so a small lead is normal.
    long slack = offset > 0 ? 0 : 4 * step;
    return lead > tolerance.lead() + slack;
  }

  /** The time of the latest record, unless that was a lone step back. */
  public long latest() {
    return latest;
  }

  /** How far the stream's clock is ahead of the fleet's: 0 in step, negative when it lags. */
  public long offset() {
    return offset;
  }

  /** The time before which all of the stream's records are taken to have arrived. */
  public long streamWatermark(long watermark, TimeTolerance tolerance) {
    if (offset == 0 || watermark == Long.MIN_VALUE || watermark == Long.MAX_VALUE) {
      return watermark;
    }
    long own = watermark + offset;
    return Math.max(own - tolerance.idle(), Math.min(own, reached - tolerance.lateness()));
  }

  /** The first watermark at which the {@link #streamWatermark} reaches the given time. */
  public long watermarkFor(long streamWatermark, TimeTolerance tolerance) {
    if (offset == 0) {
      return streamWatermark;
    }
    return streamWatermark
        - offset
        + (streamWatermark <= reached - tolerance.lateness() ? 0 : tolerance.idle());
  }

  public void writeTo(DataOutput out) throws IOException {
    for (long field : new long[] {latest, latestLead, step, reached, offset}) {
      out.writeLong(field);
    }
    out.writeBoolean(wentBack);
  }

  public static StreamClock readFrom(DataInput in) throws IOException {
    StreamClock clock = new StreamClock();
    clock.latest = in.readLong();
    clock.latestLead = in.readLong();
    clock.step = in.readLong();
    clock.reached = in.readLong();
    clock.offset = in.readLong();
    clock.wentBack = in.readBoolean();
    return clock;
  }
}
