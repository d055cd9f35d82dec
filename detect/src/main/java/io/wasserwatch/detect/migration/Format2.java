package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.migration.FormatParts.Alert;
import io.wasserwatch.detect.migration.FormatParts.Clock;
import io.wasserwatch.detect.migration.FormatParts.Series;
import io.wasserwatch.detect.migration.FormatParts.Sketch;
import io.wasserwatch.detect.migration.FormatParts.Span;
import io.wasserwatch.detect.migration.FormatParts.Vector;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;

/** The state of release 0.2.0 for windows, drift, devices, silence and incidents. Frozen. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
final class Format2 {
  private Format2() {}

  record RatedAlert(Alert alert, Rating rating, Optional<String> supersededBy, String incident) {}

  record Rating(
      String severity,
      Optional<SeenBefore> seenBefore,
      @Count long windowMillis,
      boolean isRoutine) {}

  record SeenBefore(@Count long count, Optional<Long> last) {}

  record Episodes(Optional<RatedAlert> open, long lastStart, @Count long repeats) {}

  record Intake(
      Series series, Windower windower, Clock clock, long heardAt, Signal signal, long timer) {}

  sealed interface Windower
      permits ByTime, Format1.ByCount, Format1.ByRecord, Format1.ByCurve, Pending {}

  @Tag(0)
  record ByTime(Format1.ByTime panes, List<Hour> hours) implements Windower {}

  record Hour(long hour, String sum, @Count long count) {}

  @Tag(4)
  record Pending(
      @Count long length,
      @Count long slide,
      long closedUntil,
      long[] earliestTimes,
      List<Format1.Pane> minutes)
      implements Windower {}

  record Signal(
      Optional<NavigableMap<Long, Totals>> totalsBySource,
      Optional<Held> held,
      double usualAngle) {}

  record Totals(Format1.Totals totals, double[] beforeFall) {}

  record Held(NavigableMap<Long, Double> waiting, double value, long since, long filledUntil) {}

  record Learned(
      String basis,
      Drift drift,
      boolean warmingUp,
      long since,
      long lastWindowEnd,
      double slideMillis,
      boolean skipsNext) {}

  record Drift(
      Sketch pooled,
      long poolStart,
      References references,
      Episode episode,
      boolean warmedUp,
      @Count long warmUpWindows,
      long firstStart) {}

  record References(
      List<Vector> sample,
      Thinning thinning,
      List<Vector> latest,
      List<Vector> beforeEpisode,
      NavigableMap<Long, List<Vector>> byHour,
      NavigableMap<Long, double[]> hourlyMeans,
      Pinned pinned,
      double flatValue,
      @Count long flatSamples,
      Histories scores,
      double windowMillis,
      long lastEnd,
      long nearPinnedAt,
      long earlierDaysCountFrom) {}

  record Thinning(@Count long stride, @Count long skip) {}

  record Pinned(
      List<Vector> windows,
      @Count long waiting,
      @Count long lengths,
      long shortest,
      long longest) {}

  record Histories(
      History rolling,
      History seasonal,
      History hourly,
      History pinned,
      History flatline,
      History length) {}

  record History(
      byte[] scores,
      Thinning thinning,
      @Count long ranked,
      @Count long unranked,
      double median,
      double p90,
      double p99) {}

  record Episode(
      Episodes alerts,
      List<Recurrence> recurrences,
      List<Shown> shown,
      long onsetStep,
      long onsetTime,
      boolean wandering,
      boolean gradual,
      @Count long length,
      double peak,
      @Count long streak,
      double evidence) {}

  record Recurrence(int bucket, @Count long count, @Count long last) {}

  /** What an alert showed. If it is labelled, it is the named fault, or normal if that is empty. */
  record Shown(String alert, List<Vector> window, boolean isLabelled, String fault) {}

  record Silence(
      Series series, Episodes episodes, Clock clock, Format1.Arrivals arrivals, long timer) {}

  record SensorReadings(
      String device, Series sensor, long[] times, double[] values, @Count long skew) {}

  record DeviceWindows(Series device, DeviceReadings readings, DeviceRows rows, long timer) {}

  record DeviceReadings(
      Series lead,
      long skew,
      long heardAt,
      long closedUntil,
      SortedMap<String, LastReading> sensors,
      List<Reading> waiting) {}

  record DeviceRows(Rows unplaced, List<RowPane> panes, boolean isLastPaneOpen, @Count long step) {}

  record LastReading(long time, double value, double gap, double deviation) {}

  record Reading(long time, String sensor, double value) {}

  record Rows(long[] times, SortedMap<String, double[]> columns) {}

  record RowPane(Rows rows, long start, long end, @Count long count, @Count long stride) {}

  record Joint(
      List<PastWindow> history,
      Drift drift,
      Optional<Slicing> slicing,
      long windows,
      long fittedAt,
      long firstStart,
      long lastEnd) {}

  record PastWindow(
      @Count long step, Span span, SortedMap<String, double[]> columns, boolean isNormal) {}

  record Slicing(List<String> sensors, List<Scale> scales, List<double[]> directions) {}

  record Scale(double mean, double deviation, double low, double high) {}

  record IncidentFact(Fact fact, long expiry) {}

  sealed interface Fact {}

  @Tag('m')
  record Membership(String incident, String severity) implements Fact {}

  @Tag('c')
  record StreamCount(long since, long hour, long thisHour, long hourBefore) implements Fact {}

  @Tag('d')
  record DeviceAlerts(
      long start, long expiry, List<String> streams, boolean isInBurst, Optional<String> incident)
      implements Fact {}

  @Tag('r')
  record AlertRate(
      long last,
      long expiry,
      long burstStart,
      long burstSeen,
      NavigableMap<Long, Onsets> recent,
      double onsets,
      double exposure,
      boolean isBursting,
      Optional<String> incident)
      implements Fact {}

  record Onsets(@Count long count) {}
}
