package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.window.Series;

/** All that the {@link SilenceDetector} knows of one stream. */
public final class SilenceState {
  static final long NONE = Long.MIN_VALUE;

  Series series;
  Episodes episodes = new Episodes();
  final HeartbeatBuffer waiting = new HeartbeatBuffer();
  final InterArrivalModel gaps = new InterArrivalModel();
  long lastSeen = NONE;

  /** The time of the record before the last, since one stray timestamp is not progress. */
  long reached = NONE;

  /** The fleet's time at the last record. Bounded input has none. */
  long heardAt = PartitionClock.UNKNOWN;

  public SilenceState(Series series) {
    this.series = series;
  }

  public Series series() {
    return series;
  }

  public Episodes episodes() {
    return episodes;
  }

  /** Expects no record until the stream has sent one again. */
  public void expectNothing() {
    lastSeen = NONE;
  }

  /** Takes the time up to this one as planned work: no gap in it is a silence, or is learned. */
  public void excuseUntil(long time) {
    waiting.bursts.headMap(time, true).clear();
    lastSeen = lastSeen == NONE ? NONE : Math.max(lastSeen, time);
  }
}
