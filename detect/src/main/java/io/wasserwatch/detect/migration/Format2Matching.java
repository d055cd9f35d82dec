package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Framed;
import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.migration.FormatParts.Fingerprint;
import io.wasserwatch.detect.migration.FormatParts.Function;
import io.wasserwatch.detect.migration.FormatParts.Route;
import io.wasserwatch.detect.migration.FormatParts.Series;
import io.wasserwatch.detect.migration.FormatParts.Span;
import java.util.List;
import java.util.Optional;

/** The state of release 0.2.0 for copies and outliers, and its waiting messages. Frozen. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
final class Format2Matching {
  private Format2Matching() {}

  record Duplicates(Format2.Episodes episodes, Format1.Streaks streaks, long timer) {}

  record Replays(Format2.Episodes episodes, Format1.ReplayRun run, String source) {}

  record ReplayRuns(Replays replays, long timer) {}

  record HashBucket(List<Hashed> windows, long timer) {}

  record Hashed(String stream, Fingerprint fingerprint, long expiresAt) {}

  record Company(Format1.Neighbours neighbours, Optional<Long> aloneSince, long timer) {}

  record Outliers(
      Format2.Episodes episodes, @Count long alone, @Count long withNeighbour, long timer) {}

  /** A message that waited for the watermark. */
  record Parcel(String key, long time, Message message) {}

  /** On RocksDB, that release could leave windows of format 1 among its own messages. */
  sealed interface Message
      permits Routed,
          Plain,
          Comparison,
          Query,
          Replayed,
          PastMatch,
          HandedOn,
          StreamReport,
          Onset,
          Due,
          Format1.Routed,
          Format1.Plain,
          Format1.Request,
          Format1.Fetch,
          Format1.Found,
          Format1.Result {}

  record Embedded(
      Series series,
      @Count long step,
      Span span,
      Optional<Signature> signature,
      Function function) {}

  record Signature(
      int metric, double mean, double spread, double error, boolean hasFewValues, double[] cells) {}

  @Tag('E')
  record Routed(Route route, boolean wantsNeighbour, @Framed Embedded window) implements Message {}

  @Tag('W')
  record Plain(@Framed Embedded window) implements Message {}

  @Tag('c')
  record Comparison(Format1.Comparison comparison, @Count long windowsNeeded) implements Message {}

  @Tag('i')
  record Query(@Framed Embedded window, Format1.Search search) implements Message {}

  @Tag('p')
  record Replayed(
      Series series,
      Fingerprint fingerprint,
      double surprisal,
      @Count long lifetime,
      boolean isQuery)
      implements Message {}

  @Tag('m')
  record PastMatch(@Count long step, String source, @Count long lag, Span span, double norm)
      implements Message {}

  @Tag('t')
  record HandedOn(Series series, Replays replays) implements Message {}

  @Tag('C')
  record StreamReport(Series series) implements Message {}

  @Tag('B')
  record Onset(
      String type, String stream, String group, Optional<String> device, @Count long windowMillis)
      implements Message {}

  @Tag('D')
  record Due(Format2.RatedAlert alert) implements Message {}
}
