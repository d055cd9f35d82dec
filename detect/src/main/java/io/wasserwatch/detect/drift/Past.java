package io.wasserwatch.detect.drift;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;

/** The views that a test compares with: some of its sample, and then a few later ones. */
final class Past extends AbstractList<QuantileVector> implements RandomAccess {
  private final ViewMatrix sampled;
  private final List<QuantileVector> later = new ArrayList<>(2);

  Past(ViewMatrix sampled) {
    this.sampled = sampled;
  }

  /** Adds the views that lie after all so far, and before a step. */
  void append(List<QuantileVector> more, long before) {
    long after = later.isEmpty() ? sampled.lastStep() : later.get(later.size() - 1).step();
    for (QuantileVector view : more) {
      if (view.step() > after && view.step() < before) {
        later.add(view);
      }
    }
  }

  /** The distance to each of some views, to seven digits or better. */
  static double[] distances(QuantileVector view, List<QuantileVector> views, Grid grid) {
    double[] distances = new double[views.size()];
    int measured = 0;
    if (views instanceof Past past && grid.isEuclidean()) {
      past.sampled.measure(view, distances);
      measured = past.sampled.size();
    }
    for (int i = measured; i < distances.length; i++) {
      distances[i] = grid.distance(view, views.get(i));
    }
    return distances;
  }

  @Override
  public int size() {
    return sampled.size() + later.size();
  }

  @Override
  public QuantileVector get(int i) {
    return i < sampled.size() ? sampled.get(i) : later.get(i - sampled.size());
  }
}
