package io.wasserwatch.detect.peer;

import java.util.Comparator;

/**
 * The exact distance from a stream's window to a window of another stream, as an L^p norm.
 *
 * @param step which of the stream's windows was measured
 * @param spread the smaller spread of the two
 * @param samples the smaller number of samples of the two
 */
public record NeighbourDistance(
    long step, String neighbour, double norm, double spread, long samples) {
  static final Comparator<NeighbourDistance> NEAREST =
      Comparator.comparingDouble(NeighbourDistance::norm)
          .thenComparing(NeighbourDistance::neighbour)
          .thenComparingDouble(NeighbourDistance::spread)
          .thenComparingLong(NeighbourDistance::samples);
}
