package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.drift.DriftState;
import io.wasserwatch.detect.drift.Inheritance;
import io.wasserwatch.detect.drift.InheritedState;
import io.wasserwatch.detect.drift.InheritedState.CellMeans;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.migration.FormatParts.Vector;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Turns a value of format 1 into a record that {@link Layout} writes as today's bytes, mostly by
 * way of format 2.
 */
final class Version1 {
  private Version1() {}

  static Object upgrade(String type, DataInput in) throws IOException {
    return switch (type) {
      case "intake" -> Version2.intake(intake(Layout.read(Format1.Intake.class, in)));
      case "silence" -> Version2.silence(silence(Layout.read(Format1.Silence.class, in)));
      case "learned" -> learned(Layout.read(Format1.Learned.class, in));
      case "watch-list" -> new Version2.Retired(Layout.read(Format1.WatchList.class, in).timer());
      case "duplicates" -> duplicates(Layout.read(Format1.Duplicates.class, in));
      case "replays" -> Copies2.past(replays(Layout.read(Format1.Replays.class, in)));
      case "company" -> new Version2.Retired(Layout.read(Format1.Company.class, in).timer());
      case "outliers" -> outliers(Layout.read(Format1.Outliers.class, in));
      case "parcel" -> parcel(Layout.read(Format1.Parcel.class, in));
      default -> throw new IOException("format 1 stored no '" + type + "'");
    };
  }

  private static Format2.Intake intake(Format1.Intake old) {
    Format2.Windower windower =
        old.windower() instanceof Format1.ByTime byTime
            ? new Format2.ByTime(byTime, List.of())
            : (Format2.Windower) old.windower();
    Optional<NavigableMap<Long, Format2.Totals>> bySource =
        old.totals()
            .map(totals -> new TreeMap<>(Map.of(0L, new Format2.Totals(totals, new double[0]))));
    return new Format2.Intake(
        old.series(),
        windower,
        old.clock(),
        old.heardAt(),
        new Format2.Signal(bySource, Optional.empty(), Double.NaN),
        old.timer());
  }

  private static Format2.Silence silence(Format1.Silence old) {
    return new Format2.Silence(
        old.series(), episodes(old.episodes()), old.clock(), old.arrivals(), old.timer());
  }

  private static Format2Matching.Duplicates duplicates(Format1.Duplicates old) {
    return new Format2Matching.Duplicates(episodes(old.episodes()), old.streaks(), old.timer());
  }

  private static Format2Matching.Replays replays(Format1.Replays old) {
    return new Format2Matching.Replays(episodes(old.episodes()), old.run(), "");
  }

  private static Version2.Retired outliers(Format1.Outliers old) {
    return new Version2.Retired(episodes(old.episodes()), old.timer());
  }

  private static Object parcel(Format1.Parcel old) {
    return Messages2.upgrade(old.key(), old.time(), old.message());
  }

  /** Every alert was a warning, in an incident of its own. */
  private static Format2.Episodes episodes(Format1.Episodes old) {
    Format2.Rating warning = new Format2.Rating("WARNING", Optional.empty(), 0, false);
    return new Format2.Episodes(
        old.open()
            .map(
                alert ->
                    new Format2.RatedAlert(
                        alert, warning, Optional.empty(), Alert.incidentOpenedBy(alert.id()))),
        old.lastStart(),
        old.repeats());
  }

  private static Version2.Learned learned(Format1.Learned old) {
    return new Version2.Learned(
        old.basis(),
        new Drifts2.Drift(drift(old.drift(), old.lastWindowEnd())),
        old.warmingUp(),
        old.since(),
        old.lastWindowEnd(),
        0,
        false,
        Version2.Recent.NONE,
        false);
  }

  /**
   * The baseline becomes the references, and an open alert goes on. The scores belong to another
   * rule, and are dropped.
   */
  static DriftState drift(Format1.Drift old, long lastEnd) {
    boolean isFiring = old.episodes().open().isPresent();
    // During an episode, the last windows that passed for normal may have followed the change.
    NavigableMap<Long, CellMeans> normal = new TreeMap<>();
    Stream.of(
            old.warmUp().kept(),
            isFiring ? List.<Vector>of() : old.wander().lastNormal(),
            old.baseline().stream().map(Format1.Hashed::window).toList())
        .flatMap(List::stream)
        .forEach(window -> normal.put(window.step(), Drifts2.meansOf(window)));
    return Inheritance.stateOf(
        new InheritedState(
            ByteArrays.read(Layout.bytesOf(old.pooled()), QuantileSketch::readFrom),
            old.poolStart(),
            List.copyOf(normal.values()),
            normal.isEmpty()
                ? 1
                : Math.max(1, (normal.lastKey() - normal.firstKey()) / normal.size()),
            isFiring ? old.latest().stream().map(Drifts2::meansOf).toList() : List.of(),
            new TreeMap<>(),
            List.of(),
            List.of(),
            List.of(),
            normal.size() < 2
                ? 0
                : (double) Math.max(0, lastEnd - old.firstStart())
                    / (double) (normal.lastKey() - normal.firstKey()),
            lastEnd == 0 ? Long.MIN_VALUE : lastEnd,
            !old.baseline().isEmpty(),
            old.warmUp().length(),
            normal.isEmpty() ? 0 : Math.max(0, lastEnd - old.firstStart()),
            ByteArrays.read(
                Layout.bytesOf(episodes(old.episodes())), Layout.readerOf(Episodes.class)),
            old.odd().length(),
            false,
            List.of(),
            List.of()));
  }
}
