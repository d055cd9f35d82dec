package io.wasserwatch.detect.peer;

import java.util.Comparator;

/**
 * How far a stream's neighbour may be: a distance or a share of the smaller spread, whichever is
 * more, so that a group may grow noisier or calmer together.
 *
 * @param samples the usual size of a window; smaller ones are noisier, and get more room
 */
record NeighbourTolerance(double norm, double share, double samples) {
  double at(double spread, long size) {
    return Math.max(norm, share * spread) * Math.sqrt(Math.max(1, samples / size));
  }

  double of(NeighbourDistance neighbour) {
    return at(neighbour.spread(), neighbour.samples());
  }

  boolean admits(NeighbourDistance neighbour) {
    return neighbour.norm() <= of(neighbour);
  }

  /** Those that are close enough first, then the nearest. */
  Comparator<NeighbourDistance> order() {
    return Comparator.comparing((NeighbourDistance neighbour) -> !admits(neighbour))
        .thenComparing(NeighbourDistance.NEAREST);
  }
}
