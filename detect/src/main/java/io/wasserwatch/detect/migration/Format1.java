package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Fixed;
import io.wasserwatch.detect.bytes.Layout.Framed;
import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.migration.FormatParts.Alert;
import io.wasserwatch.detect.migration.FormatParts.Clock;
import io.wasserwatch.detect.migration.FormatParts.Distance;
import io.wasserwatch.detect.migration.FormatParts.Fingerprint;
import io.wasserwatch.detect.migration.FormatParts.Function;
import io.wasserwatch.detect.migration.FormatParts.Route;
import io.wasserwatch.detect.migration.FormatParts.Series;
import io.wasserwatch.detect.migration.FormatParts.Sketch;
import io.wasserwatch.detect.migration.FormatParts.Span;
import io.wasserwatch.detect.migration.FormatParts.Vector;
import io.wasserwatch.detect.migration.FormatParts.Window;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;

/** The state of release 0.1.0. Frozen. A timer is the time of the one that is set for a value. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
final class Format1 {
  private Format1() {}

  record Episodes(Optional<Alert> open, long lastStart, @Count long repeats) {}

  record Intake(
      Series series,
      Windower windower,
      Clock clock,
      long heardAt,
      Optional<Totals> totals,
      long timer) {}

  record Totals(long lastTime, double[] last, NavigableMap<Long, double[]> waiting) {}

  sealed interface Windower {}

  record Pane(long start, Sketch sketch) {}

  @Tag(0)
  record ByTime(@Count long length, @Count long slide, long closedUntil, List<Pane> panes)
      implements Windower {}

  record Ordered(
      @Count long length,
      @Count long slide,
      long closedUntil,
      @Count long step,
      NavigableMap<Long, List<double[]>> waiting) {}

  @Tag(1)
  record ByCount(Ordered records, List<Pane> panes) implements Windower, Format2.Windower {}

  @Tag(2)
  record ByRecord(Ordered records) implements Windower, Format2.Windower {}

  @Tag(3)
  record ByCurve(Ordered records) implements Windower, Format2.Windower {}

  record Learned(String basis, Drift drift, boolean warmingUp, long since, long lastWindowEnd) {}

  record Drift(
      Sketch pooled,
      long poolStart,
      List<Hashed> baseline,
      double bucketWidth,
      double[] scores,
      Wander wander,
      List<Vector> latest,
      List<List<Vector>> pastEpisodes,
      double[] pastPeaks,
      Episodes episodes,
      Run odd,
      double peak,
      @Count long streak,
      Run warmUp,
      long firstStart) {}

  record Hashed(Vector window, long buckets) {}

  /** The last two normal windows, among the figures of how the stream's level moved. */
  record Wander(
      double[] levels,
      double recentSpread,
      List<Vector> lastNormal,
      boolean wanders,
      long followUntil,
      @Count long followWindows,
      boolean gradual,
      boolean creptBefore) {}

  /** A thinned sample of a run of windows. */
  record Run(List<Vector> kept, @Count long length, @Count long stride) {}

  record WatchList(List<Watched> partners, long timer) {}

  record Watched(
      String partner, @Count long proposals, @Count long matched, @Count long unmatched) {}

  record Duplicates(Episodes episodes, Streaks streaks, long timer) {}

  record Streaks(List<Streak> byPartner, @Count long outsideInARow, long lastCompared) {}

  record Streak(String partner, @Count long windows) {}

  /** It lay beside the stream's windows, and held the whole look-back. */
  record Replays(Episodes episodes, ReplayRun run) {}

  record ReplayRun(
      List<Fingerprint> past,
      double[] usual,
      @Count long lag,
      @Count long run,
      double surprisal,
      @Count long misses) {}

  record Silence(Series series, Episodes episodes, Clock clock, Arrivals arrivals, long timer) {}

  record Arrivals(
      FormatParts.Bursts waiting,
      long[] longestGaps,
      @Count long gaps,
      @Count long spanned,
      double meanGap,
      List<Pause> pauses,
      long lastSeen,
      long reached,
      long heardAt) {}

  record Pause(@Count long length, long end) {}

  record Company(Neighbours neighbours, long timer) {}

  record Neighbours(
      String basis,
      List<Nearest> history,
      long learnsSince,
      @Count long learned,
      List<String> lastNeighbours,
      @Count long alone,
      Optional<Distance> furthest,
      @Count long withNeighbour) {}

  record Nearest(double norm, double share, @Count long samples) {}

  record Outliers(Episodes episodes, @Count long alone, @Count long withNeighbour, long timer) {}

  /** A message that waited for the watermark. */
  record Parcel(String key, long time, Message message) {}

  sealed interface Message {}

  record Content(@Count long step, Span span, Function function) {}

  @Tag('w')
  record Plain(Series series, @Framed Content content)
      implements Message, Format2Matching.Message {}

  @Tag('e')
  record Routed(Route route, @Fixed(36) byte[] signature, double[] cells, Plain window)
      implements Message, Format2Matching.Message {}

  @Tag('c')
  record Comparison(
      @Count long step,
      String partner,
      String verdict,
      double distance,
      double threshold,
      double spread,
      Span partnerWindow,
      double chance)
      implements Message {}

  @Tag('r')
  record Request(Series series, @Count long step, Span span, List<Partner> watched)
      implements Message, Format2Matching.Message {}

  record Partner(String name, boolean isNew, boolean held) {}

  @Tag('f')
  record Fetch(Series sendTo) implements Message, Format2Matching.Message {}

  @Tag('s')
  record Found(Distance distance) implements Message, Format2Matching.Message {}

  @Tag('i')
  record Query(Window window, Search search) implements Message {}

  record Search(
      String stage,
      double norm,
      double share,
      double samples,
      double usualNorm,
      List<String> lastNeighbours,
      Optional<Distance> found) {}

  @Tag('a')
  record Result(
      @Count long step, Optional<Distance> nearest, boolean complete, boolean hasFormerNeighbour)
      implements Message, Format2Matching.Message {}
}
