package io.wasserwatch.time;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Says up to which time a stream's records have arrived: its frontier.
 *
 * <p>For a stream in step with the fleet that is the watermark. For one that lags or leads, it is
 * the stream's own progress, which runs on with the watermark once the stream has been quiet for
 * {@code idle}. The offset is the smaller one of the last two records', so one stray timestamp is
 * not progress. A record far behind the one before it counts only if the next is as well.
 */
public final class StreamClock {
  private static final long NONE = Long.MIN_VALUE;

  private long latest = NONE;
  private long latestLead;
  private long step;
  private long reached;
  private long offset;
  private boolean doubted;

  /** Takes a record's time, and the fleet's time where it was read. */
  public void observe(long time, long fleetTime, Patience patience) {
    doubted = !doubted && latest != NONE && time < latest - patience.lateness();
    if (doubted) {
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
        leads(confirmedLead, patience) || confirmedLead < -patience.lateness() ? confirmedLead : 0;
    latest = time;
    latestLead = lead;
  }

  /**
   * Measures the stream's progress against an earlier time than its records were read at. A stream
   * that turns out to lead then closes its windows, though it never sends again.
   */
  public void measureAgain(long fleetTime, Patience patience) {
    if (latest != NONE && leads(reached - fleetTime, patience)) {
      offset = reached - fleetTime;
      latestLead = latest - fleetTime;
    }
  }

  private boolean leads(long lead, Patience patience) {
    // A median of latest times trails by a reporting interval or so, which is no lead.
    long trail = offset > 0 ? 0 : 4 * step;
    return lead > patience.lateness() + patience.idle() + trail;
  }

  /** How far the stream's clock is ahead of the fleet's: 0 in step, negative when it lags. */
  public long offset() {
    return offset;
  }

  /** The time before which all of the stream's records are taken to have arrived. */
  public long frontier(long watermark, Patience patience) {
    if (offset == 0 || watermark == Long.MIN_VALUE || watermark == Long.MAX_VALUE) {
      return watermark;
    }
    long own = watermark + offset;
    return Math.max(own - patience.idle(), Math.min(own, reached - patience.lateness()));
  }

  /** The first watermark at which the {@link #frontier} reaches the given time. */
  public long watermarkFor(long frontier, Patience patience) {
    if (offset == 0) {
      return frontier;
    }
    return frontier - offset + (frontier <= reached - patience.lateness() ? 0 : patience.idle());
  }

  public void writeTo(DataOutput out) throws IOException {
    for (long field : new long[] {latest, latestLead, step, reached, offset}) {
      out.writeLong(field);
    }
    out.writeBoolean(doubted);
  }

  public static StreamClock readFrom(DataInput in) throws IOException {
    StreamClock clock = new StreamClock();
    clock.latest = in.readLong();
    clock.latestLead = in.readLong();
    clock.step = in.readLong();
    clock.reached = in.readLong();
    clock.offset = in.readLong();
    clock.doubted = in.readBoolean();
    return clock;
  }
}
