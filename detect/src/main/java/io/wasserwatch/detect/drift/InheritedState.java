package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.List;
import java.util.SortedMap;

/**
 * What a {@link DriftState} takes over from a release with another rule.
 *
 * @param pooled the samples of small windows that wait for more, the first from {@code poolStart}
 * @param normal windows known to be normal, oldest first, each for {@code stride} of the stream's
 * @param latestOdd the last two windows, if an alert is open
 * @param hours the lowest and the highest window of each hour since the epoch
 * @param scores the distances of past windows to their two nearest; may be empty
 * @param lastingScores those of the test for small lasting changes; may be empty
 * @param runs how often past windows repeated one value; may be empty
 * @param oddWindows those of the open episode
 * @param isLastingChange whether only the test for lasting changes found that episode
 */
public record InheritedState(
    QuantileSketch pooled,
    long poolStart,
    List<CellMeans> normal,
    long stride,
    List<CellMeans> latestOdd,
    SortedMap<Long, List<CellMeans>> hours,
    List<Double> scores,
    List<Double> lastingScores,
    List<Double> runs,
    double windowMillis,
    long lastEnd,
    boolean warmedUp,
    long warmUpWindows,
    long age,
    Episodes episodes,
    long oddWindows,
    boolean isLastingChange,
    List<Seen> recurrences,
    List<Label> labels) {
  /** A window's means on 16 or 64 cosine-spaced cells, or a curve's on 128 even ones. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  public record CellMeans(double[] means, long samples) {}

  /** The episodes that began in one hash bucket. */
  public record Seen(int key, int count, long last) {}

  /** The window that an alert showed, and what a person said of it. */
  public record Label(String alert, CellMeans window, boolean isLabelled, String fault) {}
}
