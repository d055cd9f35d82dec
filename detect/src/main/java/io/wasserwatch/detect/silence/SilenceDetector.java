package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.window.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Turns the times of one stream's records into episodes of silence.
 *
 * <p>It goes by the watermark, which stands still while the job is down or behind. A stream that
 * lags is judged in the fleet's time, and a late record counts from when it came. One that leads is
 * judged in its own time. For either, the fleet's time may leap, so its silence must also last on
 * the wall clock.
 */
public record SilenceDetector(SilenceState state, SilenceRule rule, Consumer<Alert> alerts) {
  /** What {@link #nextCheck} returns when nothing can happen without another record. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final long NONE = SilenceState.NONE;

  /** Takes records in any order. */
  public void observe(Heartbeat heartbeat, long watermark) {
    long[] times = heartbeat.times();
    if (Math.max(0, heartbeat.skew()) < lead()
        && state.lastSeen > times[times.length - 1] + rule.tolerance().lead()) {
      // A fast clock has been set right.
      state.waiting.dropUntil(Long.MAX_VALUE);
      state.lastSeen = times[times.length - 1] - 1;
    }
    describe(heartbeat);
    for (long time : times) {
      note(Math.max(watermark, time - Math.min(0, state.skew)));
    }
    state.waiting.trimBeyond(
        state.heardAt == PartitionClock.UNKNOWN
            ? Long.MAX_VALUE
            : state.heardAt + lead() + rule.tolerance().lead());
  }

  /** Takes and judges records of bounded input, which come in the order of time. */
  public void observeSorted(Heartbeat heartbeat) {
    state.fileEnd = Math.max(state.fileEnd, heartbeat.fileEnd());
    if (heartbeat.times().length > 0) {
      describe(heartbeat);
    }
    for (long time : heartbeat.times()) {
      note(time);
      advance(time, 0);
    }
  }

  private void describe(Heartbeat heartbeat) {
    state.series = heartbeat.series();
    state.heardAt = Math.max(state.heardAt, heartbeat.heardAt());
    state.skew = heartbeat.skew();
    state.onChangeSince = heartbeat.onChangeSince();
    state.restartWait();
  }

  private void note(long time) {
    state.firstSeen = Math.min(state.firstSeen, time);
    state.waiting.add(time);
  }

  private long lead() {
    return Math.max(0, state.skew);
  }

  /** Judges all that happened before the watermark. The end of the input is no silence. */
  public void advance(long watermark, long wallClock) {
    long now =
        watermark == Long.MAX_VALUE || watermark == Long.MIN_VALUE ? watermark : watermark + lead();
    while (true) {
      HeartbeatBuffer.Burst next = state.waiting.next();
      if (next == null && watermark == Long.MAX_VALUE) {
        return;
      }
      long until = next == null ? now : Math.min(now, next.first());
      while (isOverdueAt(until) && isConfirmed(watermark, wallClock)) {
        fire(alerts);
      }
      if (next == null || next.completeAt() > now) {
        return;
      }
      state.waiting.dropNext();
      take(next);
    }
  }

  /** The first test spares most records the look at the stream's pauses. */
  private boolean isOverdueAt(long time) {
    return state.lastSeen != NONE
        && time > state.lastSeen
        && time - state.lastSeen > state.gaps.limit(rule)
        && deadline() < time;
  }

  private boolean isConfirmed(long watermark, long wallClock) {
    if (state.skew == 0
        || state.episodes.open() != null
        || (state.skew > 0 && deadline() < watermark)) {
      return true;
    }
    state.overdueSince = state.overdueSince == NONE ? wallClock : state.overdueSince;
    return waitLeft(wallClock) <= 0;
  }

  private long waitLeft(long wallClock) {
    return state.gaps.limit(rule) - (wallClock - state.overdueSince);
  }

  /** The first watermark at which {@link #advance} may have work to do, or {@link #NEVER}. */
  public long nextCheck(long watermark, long wallClock) {
    long deadline = deadline();
    HeartbeatBuffer.Burst next = state.waiting.next();
    if (state.overdueSince != NONE && deadline != NEVER) {
      long waited = watermark + Math.max(1, waitLeft(wallClock));
      return state.skew > 0 ? Math.min(waited, deadline + 1) : waited;
    } else if (next == null || next.first() > deadline) {
      return deadline == NEVER ? NEVER : deadline + 1 - lead();
    }
    // Unless it ends a silence, a record can wait for the next heartbeat to take it.
    long wait =
        state.episodes.open() == null ? state.gaps.leastLimitWithin(state.waiting.size(), rule) : 0;
    return Math.max(next.completeAt(), next.last() + wait) - lead();
  }

  /** The watermark at which the stream is to be forgotten, or {@link #NEVER}. */
  public long goneAt(long forgetAfter) {
    long heard = Math.max(state.heardAt, state.lastSeen == NONE ? NONE : state.lastSeen - lead());
    return heard == NONE ? NEVER : heard + forgetAfter;
  }

  /** Ends an open episode without the stream's return. */
  public void expire(long time, String why) {
    state.episodes.expire(time, why, alerts);
  }

  /** At the end of bounded input: how far the stream got, and its alerts should others go on. */
  public StreamEnd end() {
    List<SilenceReport> silence = new ArrayList<>();
    while (deadline() != NEVER) {
      fire(alert -> silence.add(new SilenceReport(state.series, state.firstSeen, alert)));
    }
    List<Long> bounds = new ArrayList<>(state.breaks);
    long lastStart = bounds.isEmpty() ? state.firstSeen : bounds.get(bounds.size() - 1);
    bounds.add(0, state.firstSeen);
    bounds.add(Math.max(lastStart, state.reached == NONE ? state.lastSeen : state.reached));
    return new StreamEnd(
        bounds.stream().mapToLong(Long::longValue).toArray(), state.fileEnd, silence);
  }

  /** The last time at which a record would keep an alert from firing, or from growing worse. */
  private long deadline() {
    long limit = state.gaps.limit(rule);
    Alert open = state.episodes.open();
    if (state.lastSeen == NONE || limit == InterArrivalModel.UNKNOWN) {
      return NEVER;
    } else if (open == null) {
      boolean hasRoutines = rule.learnsRoutines() && rule.after() == SilenceRule.LEARNED;
      return state.lastSeen
          + Math.max(limit, hasRoutines ? state.gaps.pauses.explained(state.lastSeen, 2) : 0);
    }
    long excused =
        open.rating().severity() == Alert.Severity.INFO
            ? Excuse.of(state, rule).millis()
            : Excuse.FOR_GOOD;
    return excused == Excuse.FOR_GOOD ? NEVER : Math.max(open.time(), state.lastSeen + excused);
  }

  private void take(HeartbeatBuffer.Burst burst) {
    state.restartWait();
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
      if (burst.first() - state.lastSeen > state.lastSeen - state.firstSeen
          && state.heardAt == PartitionClock.UNKNOWN) {
        state.breaks =
            Stream.concat(state.breaks.stream(), Stream.of(state.lastSeen, burst.first())).toList();
      }
    }
    if (state.lastSeen != NONE && burst.first() > state.lastSeen) {
      double perRecord = (double) (burst.last() - state.lastSeen) / burst.records();
      state.gaps.learn(burst.first() - state.lastSeen, perRecord, burst.first(), rule);
    }
    state.reached = state.lastSeen;
    state.lastSeen = burst.last();
  }

  /** Opens an episode, or replaces one whose excuse has run out by a warning. */
  private void fire(Consumer<Alert> to) {
    long limit = deadline() - state.lastSeen;
    Excuse excuse = Excuse.of(state, rule);
    boolean isExcused = state.episodes.open() == null && excuse.millis() > limit;
    state.restartWait();
    String usually =
        state.gaps.meanGap == 0
            ? ""
            : "; it usually reports every " + TimePhrases.roughly(state.gaps.meanGap);
    String summary =
        "no data for "
            + TimePhrases.duration(limit)
            + ", since "
            + TimePhrases.moment(state.lastSeen)
            + usually
            + (isExcused ? "; " + excuse.reason() : "");
    state.episodes.fireDrift(
        Alert.Type.SILENT,
        state.series,
        evidence(state.lastSeen + limit, limit / 1e3),
        summary,
        isExcused ? Alert.Rating.EXCUSED : Alert.Rating.WARNING,
        to);
  }

  private Alert.Evidence evidence(long until, double threshold) {
    return Alert.Evidence.detailed(
        new Span(state.lastSeen, until, 0),
        "seconds",
        (until - state.lastSeen) / 1e3,
        threshold,
        new Detail.Silence(state.lastSeen, state.gaps.meanGap));
  }
}
