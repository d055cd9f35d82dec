package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.window.Span;
import java.util.function.Consumer;

/**
 * Turns the times of one stream's records into episodes of silence.
 *
 * <p>It goes by the watermark, which stands still while the job is down or behind. The times of a
 * device whose clock is off are moved to the fleet's, and a late record counts from when it came.
 */
public record SilenceDetector(SilenceState state, SilenceRule rule, Consumer<Alert> alerts) {
  /** What {@link #nextCheck} returns when nothing can happen without another record. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final long NONE = SilenceState.NONE;

  /** Takes records in any order. */
  public void observe(Heartbeat heartbeat, long watermark) {
    state.series = heartbeat.series();
    state.heardAt = Math.max(state.heardAt, heartbeat.heardAt());
    for (long time : heartbeat.times()) {
      state.waiting.add(Math.max(watermark, time - heartbeat.skew()));
    }
    if (state.heardAt != PartitionClock.UNKNOWN) {
      state.waiting.trimBeyond(state.heardAt + rule.tolerance().lead());
    }
  }

  /** Judges all that happened before the watermark. The end of the input is no silence. */
  public void advance(long watermark) {
    while (true) {
      HeartbeatBuffer.Burst next = state.waiting.next();
      if (next == null && watermark == Long.MAX_VALUE) {
        return;
      }
      if (deadline() < (next == null ? watermark : Math.min(watermark, next.first()))) {
        alerts.accept(fire());
      }
      if (next == null || next.completeAt() > watermark) {
        return;
      }
      state.waiting.dropNext();
      take(next);
    }
  }

  /** The first watermark at which {@link #advance} has work to do, or {@link #NEVER}. */
  public long nextCheck() {
    long deadline = deadline();
    HeartbeatBuffer.Burst next = state.waiting.next();
    if (next != null && next.first() <= deadline) {
      return next.completeAt();
    }
    return deadline == NEVER ? NEVER : deadline + 1;
  }

  /** The watermark at which the stream is to be forgotten, or {@link #NEVER}. */
  public long goneAt(long forgetAfter) {
    long heard = Math.max(state.heardAt, state.lastSeen);
    return heard == NONE ? NEVER : heard + forgetAfter;
  }

  /** Ends an open episode without the stream's return. */
  public void expire(long time, String why) {
    state.episodes.expire(time, why, alerts);
  }

  /** At the end of bounded input: how far the stream got, and its alert should others go on. */
  public StreamEnd end() {
    return new StreamEnd(
        state.reached == NONE ? state.lastSeen : state.reached,
        deadline() == NEVER ? null : fire());
  }

  /** The last time at which a record would keep an alert from firing. */
  private long deadline() {
    long limit = state.gaps.limit(rule);
    return state.lastSeen == NONE
            || limit == InterArrivalModel.UNKNOWN
            || state.episodes.open() != null
        ? NEVER
        : state.lastSeen + limit;
  }

  private void take(HeartbeatBuffer.Burst burst) {
    if (burst.last() <= state.lastSeen) {
      return;
    }
    Alert open = state.episodes.open();
    if (open != null) {
      long back = Math.max(burst.first(), open.time());
      alerts.accept(
          state.episodes.resolve(
              Alert.Status.RECOVERED,
              evidence(back, open.evidence().threshold()),
              "is back after " + TimePhrases.duration(back - state.lastSeen) + " without data"));
    }
    if (state.lastSeen != NONE && burst.first() > state.lastSeen) {
      double perRecord = (double) (burst.last() - state.lastSeen) / burst.records();
      state.gaps.learn(burst.first() - state.lastSeen, perRecord, burst.first(), rule);
    }
    state.reached = state.lastSeen;
    state.lastSeen = burst.last();
  }

  private Alert fire() {
    long limit = state.gaps.limit(rule);
    String usually =
        state.gaps.meanGap() == 0
            ? ""
            : "; it usually reports every "
                + TimePhrases.duration(Math.max(1, Math.round(state.gaps.meanGap())));
    String summary =
        "no data for "
            + TimePhrases.duration(limit)
            + ", since "
            + TimePhrases.moment(state.lastSeen)
            + usually;
    return state.episodes.fire(
        Alert.Type.SILENT,
        state.series,
        null,
        evidence(state.lastSeen + limit, limit / 1e3),
        summary);
  }

  private Alert.Evidence evidence(long until, double threshold) {
    return Alert.Evidence.detailed(
        new Span(state.lastSeen, until, 0),
        "seconds",
        (until - state.lastSeen) / 1e3,
        threshold,
        new Detail.Silence(state.lastSeen, state.gaps.meanGap()));
  }
}
