package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.migration.FormatParts.Series;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Turns a value of format 2 into a record that {@link Layout} writes as today's bytes. */
final class Version2 {
  private Version2() {}

  static Object upgrade(String type, DataInput in) throws IOException {
    return switch (type) {
      case "intake" -> intake(Layout.read(Format2.Intake.class, in));
      case "silence" -> silence(Layout.read(Format2.Silence.class, in));
      case "learned" -> learned(Layout.read(Format2.Learned.class, in));
      case "watch-list" -> new Retired(Layout.read(Format1.WatchList.class, in).timer());
      case "duplicates" -> Layout.read(Format2Matching.Duplicates.class, in);
      case "replays" -> Copies2.past(Layout.read(Format2Matching.Replays.class, in));
      case "replay-runs" -> Copies2.runs(Layout.read(Format2Matching.ReplayRuns.class, in));
      case "hash-bucket" -> Copies2.bucket(Layout.read(Format2Matching.HashBucket.class, in));
      case "company" -> new Retired(Layout.read(Format2Matching.Company.class, in).timer());
      case "outliers" -> outliers(Layout.read(Format2Matching.Outliers.class, in));
      case "parcel" -> parcel(Layout.read(Format2Matching.Parcel.class, in));
      case "sensor-readings" -> Layout.read(Format2.SensorReadings.class, in);
      case "device-windows" -> device(Layout.read(Format2.DeviceWindows.class, in));
      case "joint" -> Drifts2.joint(Layout.read(Format2.Joint.class, in));
      case "incidents" -> Layout.read(Format2.IncidentFact.class, in);
      default -> throw new IOException("format 2 stored no '" + type + "'");
    };
  }

  record Intake(
      Series series,
      Object windower,
      Clock clock,
      Format2.Signal signal,
      Unrecognized later,
      byte source,
      double usualFrom,
      double usualTo,
      long lookedAt,
      long timer) {}

  /** What the stream is, and how its rate goes, is found from its next readings. */
  record Unrecognized(
      boolean hasRecognizer, boolean hasTimeline, boolean tracksRate, @Count long unreported) {}

  /** A pane that holds a sketch, and not single readings. */
  record Pane(long start, Optional<FormatParts.Sketch> sketch) {}

  @Layout.Tag(0)
  record ByTime(@Count long length, @Count long slide, long closedUntil, List<Pane> panes) {}

  @Layout.Tag(1)
  record ByCount(Format1.Ordered records, List<Pane> panes) {}

  @Layout.Tag(4)
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Pending(
      @Count long length,
      @Count long slide,
      long closedUntil,
      long[] earliestTimes,
      List<Pane> minutes) {}

  private static Object windower(Format2.Windower old) {
    if (old instanceof Format2.ByTime byTime) {
      Format1.ByTime all = byTime.panes();
      return new ByTime(all.length(), all.slide(), all.closedUntil(), panes(all.panes()));
    } else if (old instanceof Format2.Pending pending) {
      return new Pending(
          pending.length(),
          pending.slide(),
          pending.closedUntil(),
          pending.earliestTimes(),
          panes(pending.minutes()));
    }
    return old instanceof Format1.ByCount byCount
        ? new ByCount(byCount.records(), panes(byCount.panes()))
        : old;
  }

  private static List<Pane> panes(List<Format1.Pane> old) {
    return old.stream().map(pane -> new Pane(pane.start(), Optional.of(pane.sketch()))).toList();
  }

  record Clock(
      @Count long partitions,
      long latest,
      long interval,
      long waitEndsAt,
      long heardAt,
      long lastLead,
      long skew,
      long leastLead,
      long leastLeadBefore,
      long leastLeadSince,
      boolean hasReturned) {}

  /**
   * No partition is known yet, and the next record says what the windows are made of. A stream that
   * had no interval had sent one record.
   */
  static Intake intake(Format2.Intake old) {
    FormatParts.Clock was = old.clock();
    Clock clock =
        new Clock(
            0,
            was.latest(),
            Math.max(1, was.interval()),
            Long.MIN_VALUE,
            old.heardAt(),
            was.latestLead(),
            was.skew(),
            was.skew(),
            was.skew(),
            Long.MIN_VALUE,
            was.interval() != 0);
    return new Intake(
        old.series(),
        windower(old.windower()),
        clock,
        old.signal(),
        new Unrecognized(false, false, false, 0),
        (byte) 0,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        Long.MIN_VALUE,
        old.timer());
  }

  record Silence(
      Series series,
      Format2.Episodes episodes,
      Format1.Arrivals arrivals,
      long firstSeen,
      @Count long skew,
      long overdueSince,
      long onChangeSince,
      long timer) {}

  /** The stream's one clock is now with its windows. */
  static Silence silence(Format2.Silence old) {
    Format1.Arrivals arrivals = old.arrivals();
    long firstSeen =
        arrivals.lastSeen() == Long.MIN_VALUE
            ? Long.MAX_VALUE
            : arrivals.lastSeen() - arrivals.spanned();
    return new Silence(
        old.series(),
        old.episodes(),
        arrivals,
        firstSeen,
        0,
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        old.timer());
  }

  record Learned(
      String basis,
      Drifts2.Drift drift,
      boolean warmingUp,
      long since,
      long lastWindowEnd,
      double slideMillis,
      boolean skipsNext,
      Recent recent,
      boolean hasLimitState) {}

  private static Learned learned(Format2.Learned old) {
    return new Learned(
        old.basis(),
        new Drifts2.Drift(Drifts2.drift(old.drift())),
        old.warmingUp(),
        old.since(),
        old.lastWindowEnd(),
        old.slideMillis(),
        old.skipsNext(),
        Recent.NONE,
        false);
  }

  /** The windows that the next shingle begins with, and the stream's traits. */
  record Recent(
      @Count long windows,
      double grain,
      double repeats,
      double cycleDistance,
      double cycleResidual) {
    static final Recent NONE = new Recent(0, 0, 0, 0, 0);
  }

  record DeviceWindows(
      String device,
      Format2.DeviceReadings readings,
      FormatParts.Spec spec,
      Format2.DeviceRows rows,
      long timer) {}

  private static DeviceWindows device(Format2.DeviceWindows old) {
    return new DeviceWindows(
        old.device().stream(), old.readings(), old.device().spec(), old.rows(), old.timer());
  }

  /** Of a step that is gone, only an open alert is kept, so that it can be ended. */
  record Retired(Format2.Episodes episodes, long timer) {
    Retired(long timer) {
      this(new Format2.Episodes(Optional.empty(), Long.MIN_VALUE, 0), timer);
    }
  }

  private static Retired outliers(Format2Matching.Outliers old) {
    return new Retired(old.episodes(), old.timer());
  }

  private static Object parcel(Format2Matching.Parcel old) {
    return Messages2.upgrade(old.key(), old.time(), old.message());
  }
}
