package io.wasserwatch.detect.peer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Agglomerative clustering by the mean distance between two clusters' members, up to a distance of
 * 1. Two clusters that are large enough to stand alone also stay apart if each is much tighter than
 * the two together, as two solar plants under one sun are.
 */
final class AverageLinkage<T> {
  private static final double MUCH_TIGHTER = 4;

  private final int smallest;
  private final List<List<T>> clusters = new ArrayList<>();

  /** The mean distance between two clusters' members; on the diagonal, within one. */
  private final double[][] distances;

  private AverageLinkage(List<T> items, ToDoubleBiFunction<T, T> distance, int smallest) {
    this.smallest = smallest;
    distances = new double[items.size()][items.size()];
    for (int a = 0; a < items.size(); a++) {
      clusters.add(new ArrayList<>(List.of(items.get(a))));
      for (int b = 0; b < a; b++) {
        distances[a][b] = distance.applyAsDouble(items.get(a), items.get(b));
        distances[b][a] = distances[a][b];
      }
    }
  }

  /** The clusters that have at least the smallest size, the largest first. */
  static <T> List<List<T>> clusters(
      List<T> items, ToDoubleBiFunction<T, T> distance, int smallest) {
    AverageLinkage<T> linkage = new AverageLinkage<>(items, distance, smallest);
    boolean hasMerged = true;
    while (hasMerged) {
      hasMerged = linkage.mergeNearest();
    }
    return linkage.clusters.stream()
        .filter(cluster -> cluster.size() >= smallest)
        .sorted(Comparator.comparingInt(cluster -> -cluster.size()))
        .toList();
  }

  private boolean mergeNearest() {
    int[] left =
        IntStream.range(0, clusters.size()).filter(i -> !clusters.get(i).isEmpty()).toArray();
    double nearest = 1;
    int into = -1;
    int from = -1;
    for (int i = 0; i < left.length; i++) {
      double[] row = distances[left[i]];
      for (int j = i + 1; j < left.length; j++) {
        if (row[left[j]] < nearest && !stayApart(left[i], left[j])) {
          nearest = row[left[j]];
          into = left[i];
          from = left[j];
        }
      }
    }
    if (into >= 0) {
      merge(into, from);
    }
    return into >= 0;
  }

  private boolean stayApart(int a, int b) {
    return Math.min(clusters.get(a).size(), clusters.get(b).size()) >= smallest
        && distances[a][b] > MUCH_TIGHTER * Math.max(distances[a][a], distances[b][b]);
  }

  private void merge(int into, int from) {
    double n = clusters.get(into).size();
    double m = clusters.get(from).size();
    double within =
        (n * (n - 1) * distances[into][into]
                + m * (m - 1) * distances[from][from]
                + 2 * n * m * distances[into][from])
            / ((n + m) * (n + m - 1));
    for (int other = 0; other < distances.length; other++) {
      distances[into][other] = (n * distances[into][other] + m * distances[from][other]) / (n + m);
      distances[other][into] = distances[into][other];
    }
    distances[into][into] = within;
    clusters.get(into).addAll(clusters.get(from));
    clusters.get(from).clear();
  }
}
