package io.wasserwatch.detect.time;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One stream's own watermark: the time before which its records are taken to have arrived.
 *
 * <p>A stream's skew is a record's time less the time that its partition had reached. While that is
 * within the {@link TimeTolerance}, the stream's watermark is the job's. Otherwise it follows the
 * stream's own records, and once the stream has been quiet for {@code idle}, the job's watermark
 * plus the skew.
 *
 * <p>One stray timestamp changes nothing: the skew is the smaller one of the last two records, and
 * a step back counts only if the next record confirms it.
 */
public final class StreamClock {
  private static final long NONE = Long.MIN_VALUE;

  private long latest = NONE;
  private long latestLead;
  private long interval;
  private long reached;
  private long skew;
  private boolean wentBack;

  /** Takes a record's time, and the time that its partition had reached. */
  public void observe(long time, long partitionTime, TimeTolerance tolerance) {
    wentBack = !wentBack && latest != NONE && time < latest - tolerance.lateness();
    if (wentBack) {
      // Strays that take turns with right times do not confirm each other.
      latestLead = skew > 0 ? latestLead : Math.min(latestLead, 0);
      return;
    }
    long lead = partitionTime == PartitionClock.UNKNOWN ? 0 : time - partitionTime;
    long confirmedLead = Math.min(lead, latestLead);
    if (latest == NONE) {
      reached = time;
    } else {
      reached = Math.min(time, latest);
      interval = time == latest ? interval : Math.abs(time - latest);
    }
    skew =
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
  public void recomputeSkew(long partitionTime, TimeTolerance tolerance) {
    if (latest != NONE && leads(reached - partitionTime, tolerance)) {
      skew = reached - partitionTime;
      latestLead = latest - partitionTime;
    }
  }

  private boolean leads(long lead, TimeTolerance tolerance) {
    // A median of latest times is about a reporting interval old, so a small lead is normal.
    long slack = skew > 0 ? 0 : 4 * interval;
    return lead > tolerance.lead() + slack;
  }

  /** The time of the latest record, unless that was a lone step back. */
  public long latest() {
    return latest;
  }

  /** How far the stream's clock is ahead of the fleet's: 0 in step, negative when it lags. */
  public long skew() {
    return skew;
  }

  /** The time before which all of the stream's records are taken to have arrived. */
  public long streamWatermark(long watermark, TimeTolerance tolerance) {
    if (skew == 0 || watermark == Long.MIN_VALUE || watermark == Long.MAX_VALUE) {
      return watermark;
    }
    long own = watermark + skew;
    return Math.max(own - tolerance.idle(), Math.min(own, reached - tolerance.lateness()));
  }

  /** The first watermark at which the {@link #streamWatermark} reaches the given time. */
  public long watermarkFor(long streamWatermark, TimeTolerance tolerance) {
    if (skew == 0) {
      return streamWatermark;
    }
    return streamWatermark
        - skew
        + (streamWatermark <= reached - tolerance.lateness() ? 0 : tolerance.idle());
  }

  public void writeTo(DataOutput out) throws IOException {
    for (long field : new long[] {latest, latestLead, interval, reached, skew}) {
      out.writeLong(field);
    }
    out.writeBoolean(wentBack);
  }

  public static StreamClock readFrom(DataInput in) throws IOException {
    StreamClock clock = new StreamClock();
    clock.latest = in.readLong();
    clock.latestLead = in.readLong();
    clock.interval = in.readLong();
    clock.reached = in.readLong();
    clock.skew = in.readLong();
    clock.wentBack = in.readBoolean();
    return clock;
  }
}
