package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.Detail;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.detect.TimePhrases;
import io.wasserwatch.time.PartitionClock;
import io.wasserwatch.time.StreamClock;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * Turns the times of one stream's records into episodes of silence.
 *
 * <p>It goes by the watermark, which stands still while the job is down or behind. The times of a
 * device whose clock is off are moved to the fleet's, and a late record counts from when it came.
 */
public final class SilenceDetector {
  /** What {@link #nextCheck} returns when nothing can happen without another record. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final long NONE = Long.MIN_VALUE;

  private Series series;
  private Episodes episodes = new Episodes();
  private StreamClock clock = new StreamClock();
  private Beats beats = new Beats();
  private Pace pace = new Pace();
  private long lastSeen = NONE;

  /** The time of the record before the last, since one stray timestamp is not progress. */
  private long reached = NONE;

  /** The fleet's time at the last record. Bounded input has none. */
  private long heardAt = PartitionClock.UNKNOWN;

  public SilenceDetector(Series series) {
    this.series = series;
  }

  public Series series() {
    return series;
  }

  /** Takes records in any order. */
  public void hear(Pulse pulse, long watermark, SilenceRule rule) {
    series = pulse.series();
    long[] times = pulse.times();
    long[] fleetTimes = pulse.fleetTimes();
    for (int i = 0; i < fleetTimes.length; i++) {
      clock.observe(times[times.length - fleetTimes.length + i], fleetTimes[i], rule.patience());
      heardAt = Math.max(heardAt, fleetTimes[i]);
    }
    for (long time : times) {
      beats.add(Math.max(watermark, time - clock.offset()));
    }
    if (heardAt != PartitionClock.UNKNOWN) {
      beats.trimBeyond(heardAt + rule.patience().lateness() + rule.patience().idle());
    }
  }

  /** Judges all that happened before the watermark. The end of the input is no silence. */
  public void advance(long watermark, SilenceRule rule, Consumer<Alert> alerts) {
    while (true) {
      Beats.Beat next = beats.next();
      if (next == null && watermark == Long.MAX_VALUE) {
        return;
      }
      if (deadline(rule) < (next == null ? watermark : Math.min(watermark, next.first()))) {
        alerts.accept(fire(rule));
      }
      if (next == null || next.completeAt() > watermark) {
        return;
      }
      beats.dropNext();
      take(next, rule, alerts);
    }
  }

  /** The first watermark at which {@link #advance} has work to do, or {@link #NEVER}. */
  public long nextCheck(SilenceRule rule) {
    long deadline = deadline(rule);
    Beats.Beat next = beats.next();
    if (next != null && next.first() <= deadline) {
      return next.completeAt();
    }
    return deadline == NEVER ? NEVER : deadline + 1;
  }

  /** The watermark at which the stream is to be forgotten, or {@link #NEVER}. */
  public long goneAt(long forgetAfter) {
    long heard = Math.max(heardAt, lastSeen);
    return heard == NONE ? NEVER : heard + forgetAfter;
  }

  /** Ends an open episode without the stream's return. */
  public void expire(long time, String why, Consumer<Alert> alerts) {
    episodes.expire(time, why, alerts);
  }

  /** At the end of bounded input: how far the stream got, and its alert should others go on. */
  public Ending end(SilenceRule rule) {
    return new Ending(
        reached == NONE ? lastSeen : reached, deadline(rule) == NEVER ? null : fire(rule));
  }

  /** The last time at which a record would keep an alert from firing. */
  private long deadline(SilenceRule rule) {
    long limit = pace.limit(rule);
    return lastSeen == NONE || limit == Pace.UNKNOWN || episodes.open() != null
        ? NEVER
        : lastSeen + limit;
  }

  private void take(Beats.Beat beat, SilenceRule rule, Consumer<Alert> alerts) {
    if (beat.last() <= lastSeen) {
      return;
    }
    Alert open = episodes.open();
    if (open != null) {
      long back = Math.max(beat.first(), open.time());
      alerts.accept(
          episodes.resolve(
              Alert.Status.RECOVERED,
              evidence(back, open.evidence().threshold()),
              "is back after " + TimePhrases.duration(back - lastSeen) + " without data"));
    }
    if (lastSeen != NONE && beat.first() > lastSeen) {
      double perRecord = (double) (beat.last() - lastSeen) / beat.records();
      pace.learn(beat.first() - lastSeen, perRecord, beat.first(), rule);
    }
    reached = lastSeen;
    lastSeen = beat.last();
  }

  private Alert fire(SilenceRule rule) {
    long limit = pace.limit(rule);
    String usually =
        pace.meanGap() == 0
            ? ""
            : "; it usually reports every "
                + TimePhrases.duration(Math.max(1, Math.round(pace.meanGap())));
    String summary =
        "no data for "
            + TimePhrases.duration(limit)
            + ", since "
            + TimePhrases.moment(lastSeen)
            + usually;
    return episodes.fire(
        Alert.Type.SILENT, series, null, evidence(lastSeen + limit, limit / 1e3), summary);
  }

  private Alert.Evidence evidence(long until, double threshold) {
    return Alert.Evidence.detailed(
        new Span(lastSeen, until, 0),
        "seconds",
        (until - lastSeen) / 1e3,
        threshold,
        new Detail.Silence(lastSeen, pace.meanGap()));
  }

  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);
    episodes.writeTo(out);
    clock.writeTo(out);
    beats.writeTo(out);
    pace.writeTo(out);
    out.writeLong(lastSeen);
    out.writeLong(reached);
    out.writeLong(heardAt);
  }

  public static SilenceDetector readFrom(DataInput in, int version) throws IOException {
    SilenceDetector detector = new SilenceDetector(Series.readFrom(in));
    detector.episodes = Episodes.readFrom(in, version);
    detector.clock = StreamClock.readFrom(in);
    detector.beats = Beats.readFrom(in);
    detector.pace = Pace.readFrom(in);
    detector.lastSeen = in.readLong();
    detector.reached = in.readLong();
    detector.heardAt = in.readLong();
    return detector;
  }
}
