package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.window.Series;
import java.util.List;

/** All that the {@link SilenceDetector} knows of one stream. */
public final class SilenceState {
  static final long NONE = Long.MIN_VALUE;

  Series series;
  final Episodes episodes = new Episodes();
  final HeartbeatBuffer waiting = new HeartbeatBuffer();
  final InterArrivalModel gaps = new InterArrivalModel();
  long lastSeen = NONE;

  /** The time of the record before the last, since one stray timestamp is not progress. */
  long reached = NONE;

  /** The fleet's time at the last record. Bounded input has none. */
  long heardAt = PartitionClock.UNKNOWN;

  long firstSeen = Long.MAX_VALUE;

  /** How far the stream's clock was ahead of the fleet's at the last record. */
  @Count long skew;

  /** The wall clock's time when a stream that is out of step was first found overdue. */
  long overdueSince = NONE;

  long onChangeSince = Long.MAX_VALUE;

  /** Where the stream's last file ends. Only bounded input has files, so it is not stored. */
  transient long fileEnd = NONE;

  /**
   * On bounded input: the two ends of each silence that was longer than all the stream before it.
   */
  transient List<Long> breaks = List.of();

  public SilenceState(Series series) {
    this.series = series;
  }

  public Series series() {
    return series;
  }

  public Episodes episodes() {
    return episodes;
  }

  /** The time of the first record; the largest long before that. */
  public long firstSeen() {
    return firstSeen;
  }

  /** Begins the wait on the wall clock anew, since the job may have been down. */
  public void restartWait() {
    overdueSince = NONE;
  }

  /** Expects no record until the stream has sent one again. */
  public void expectNothing() {
    lastSeen = NONE;
  }

  /** Takes the time up to this one as planned work: no gap in it is a silence, or is learned. */
  public void excuseUntil(long time) {
    waiting.dropUntil(time);
    if (lastSeen != NONE && lastSeen < time) {
      lastSeen = time;
      restartWait();
    }
  }
}
