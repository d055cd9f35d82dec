package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.List;

/**
 * What a {@link DriftState} takes over from a release with another rule.
 *
 * @param pooled the samples of small windows that wait for more, the first from {@code poolStart}
 * @param normal the windows known to be normal, oldest first
 * @param latestOdd the last two windows, if an alert is open
 * @param warmUpWindows those learned so far, if the warm-up has not ended
 * @param oddWindows those of the open episode, of which {@code peak} is the largest distance
 */
public record InheritedState(
    QuantileSketch pooled,
    long poolStart,
    List<CellMeans> normal,
    List<CellMeans> latestOdd,
    boolean warmedUp,
    long warmUpWindows,
    long firstStart,
    Episodes episodes,
    long oddWindows,
    double peak) {

  /** A window's means on 64 cosine-spaced cells, or a curve's on 128 even ones. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  public record CellMeans(double[] means, long samples, long step) {}
}
