package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.drift.DriftState;
import io.wasserwatch.detect.drift.InheritedState;
import io.wasserwatch.detect.drift.InheritedState.CellMeans;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Reads a drift detector as version 1 of the format wrote it. Its baseline becomes the references
 * and its open alert goes on. Its scores are dropped, since they belong to another rule, and so are
 * the episodes that it remembered in order to silence them.
 */
public final class DriftVersion1 {
  private DriftVersion1() {}

  public static DriftState read(DataInput in) throws IOException {
    QuantileSketch pooled = QuantileSketch.readFrom(in);
    long poolStart = in.readLong();

    List<CellMeans> baseline = Bytes.readAll(in, DriftVersion1::readBaselineEntry);
    in.readDouble(); // The width of the baseline's hash buckets.
    Bytes.readDoubles(in); // Scores.
    List<CellMeans> lastNormal = readWander(in);
    List<CellMeans> latest = readWindows(in);

    Bytes.readAll(in, DriftVersion1::readWindows); // Remembered episodes.
    Bytes.readDoubles(in); // Their peaks.
    Episodes episodes = AlertSerializer.readEpisodes(in, 1);
    Run odd = readRun(in);
    double peak = in.readDouble();
    Bytes.readCount(in); // Windows in a row that spoke for a change.

    Run warmUp = readRun(in);
    long firstStart = in.readLong();

    // During an episode, the last windows that passed for normal may have followed the change.
    NavigableMap<Long, CellMeans> normal = new TreeMap<>();
    Stream.of(warmUp.kept(), episodes.open() == null ? lastNormal : List.<CellMeans>of(), baseline)
        .flatMap(List::stream)
        .forEach(window -> normal.put(window.step(), window));
    return DriftState.of(
        new InheritedState(
            pooled,
            poolStart,
            List.copyOf(normal.values()),
            episodes.open() == null ? List.of() : latest,
            !baseline.isEmpty(),
            warmUp.length(),
            firstStart,
            episodes,
            odd.length(),
            peak));
  }

  /** A thinned sample of a run of windows. */
  private record Run(List<CellMeans> kept, long length) {}

  private static Run readRun(DataInput in) throws IOException {
    Run run = new Run(readWindows(in), Bytes.readCount(in));
    Bytes.readCount(in); // The stride.
    return run;
  }

  /** Returns the last two normal windows, and skips how the stream's level moved. */
  private static List<CellMeans> readWander(DataInput in) throws IOException {
    Bytes.readDoubles(in);
    in.readDouble();
    List<CellMeans> lastNormal = readWindows(in);
    in.readBoolean();
    in.readLong();
    Bytes.readCount(in);
    in.readBoolean();
    in.readBoolean();
    return lastNormal;
  }

  private static CellMeans readBaselineEntry(DataInput in) throws IOException {
    CellMeans window = readWindow(in);
    in.readLong(); // Its hash buckets.
    return window;
  }

  private static List<CellMeans> readWindows(DataInput in) throws IOException {
    return Bytes.readAll(in, DriftVersion1::readWindow);
  }

  private static CellMeans readWindow(DataInput in) throws IOException {
    double low = in.readDouble();
    double resolution = in.readDouble();
    CharBuffer heights = ByteBuffer.wrap(Bytes.readBytes(in)).asCharBuffer();
    double[] means = new double[heights.remaining()];
    Arrays.setAll(means, cell -> low + resolution * heights.get(cell));
    return new CellMeans(means, Bytes.readCount(in), Bytes.readCount(in));
  }
}
