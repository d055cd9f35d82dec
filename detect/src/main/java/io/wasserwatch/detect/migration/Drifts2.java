package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.drift.DriftSerializer;
import io.wasserwatch.detect.drift.DriftState;
import io.wasserwatch.detect.drift.Inheritance;
import io.wasserwatch.detect.drift.InheritedState;
import io.wasserwatch.detect.drift.InheritedState.CellMeans;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.migration.FormatParts.Vector;
import io.wasserwatch.sketch.QuantileSketch;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the baselines of format 2, of streams and of devices, into today's. */
final class Drifts2 {
  private Drifts2() {}

  record Drift(@Layout.By(DriftSerializer.class) DriftState state) {}

  record Joint(
      List<Format2.PastWindow> history,
      Drift drift,
      Optional<Format2.Slicing> slicing,
      long windows,
      long fittedAt,
      long firstStart,
      long lastEnd) {}

  static Joint joint(Format2.Joint old) {
    return new Joint(
        old.history(),
        new Drift(drift(old.drift())),
        old.slicing(),
        old.windows(),
        old.fittedAt(),
        old.firstStart(),
        old.lastEnd());
  }

  /**
   * The last week and its scores carry over, and so do the hours, the labels and the count of
   * earlier faults. The longer views, the steps and the profiles are learned from here on.
   */
  static DriftState drift(Format2.Drift old) {
    Format2.References past = old.references();
    Format2.Episode episode = old.episode();
    boolean isFiring = episode.alerts().open().isPresent();
    NavigableMap<Long, CellMeans> normal = new TreeMap<>();
    // A change that only the pinned windows showed is in the last week too, so they stand for it.
    boolean isLastingChange = isFiring && episode.wandering();
    Stream.of(
            isLastingChange ? past.pinned().windows() : past.sample(),
            past.beforeEpisode(),
            past.latest())
        .flatMap(List::stream)
        .filter(window -> window.step() < episode.onsetStep())
        .forEach(window -> normal.put(window.step(), meansOf(window)));
    if (normal.isEmpty()) {
      past.pinned().windows().forEach(window -> normal.put(window.step(), meansOf(window)));
    }
    SortedMap<Long, List<CellMeans>> hours = new TreeMap<>();
    past.byHour()
        .headMap(Math.floorDiv(episode.onsetTime(), Duration.ofHours(1).toMillis()))
        .forEach((hour, ends) -> hours.put(hour, ends.stream().map(Drifts2::meansOf).toList()));
    return Inheritance.stateOf(
        new InheritedState(
            ByteArrays.read(Layout.bytesOf(old.pooled()), QuantileSketch::readFrom),
            old.poolStart(),
            List.copyOf(normal.values()),
            past.thinning().stride(),
            isFiring ? past.latest().stream().map(Drifts2::meansOf).toList() : List.of(),
            hours,
            scoresOf(past.scores().rolling()),
            isLastingChange ? scoresOf(past.scores().pinned()) : List.of(),
            scoresOf(past.scores().flatline()),
            past.windowMillis(),
            past.lastEnd(),
            old.warmedUp(),
            old.warmUpWindows(),
            past.lastEnd() == Long.MIN_VALUE ? 0 : Math.max(0, past.lastEnd() - old.firstStart()),
            ByteArrays.read(Layout.bytesOf(episode.alerts()), Layout.readerOf(Episodes.class)),
            episode.length(),
            isLastingChange,
            episode.recurrences().stream()
                .map(
                    seen -> new InheritedState.Seen(seen.bucket(), (int) seen.count(), seen.last()))
                .toList(),
            episode.shown().stream()
                .map(
                    shown ->
                        new InheritedState.Label(
                            shown.alert(),
                            meansOf(shown.window().get(0)),
                            shown.isLabelled(),
                            shown.fault()))
                .toList()));
  }

  /** Each score was stored as the high half of a double. */
  private static List<Double> scoresOf(Format2.History history) {
    ByteBuffer bytes = ByteBuffer.wrap(history.scores());
    return IntStream.range(0, history.scores().length / Integer.BYTES)
        .mapToObj(
            i -> Double.longBitsToDouble((long) bytes.getInt(i * Integer.BYTES) << Integer.SIZE))
        .toList();
  }

  static CellMeans meansOf(Vector window) {
    CharBuffer heights = ByteBuffer.wrap(window.heights()).asCharBuffer();
    double[] means = new double[heights.remaining()];
    Arrays.setAll(means, cell -> window.low() + window.resolution() * heights.get(cell));
    return new CellMeans(means, window.samples());
  }
}
