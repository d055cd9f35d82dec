package io.wasserwatch.detect.duplicate;

import io.wasserwatch.index.VectorIndex;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Some of a route's windows, indexed for one radius and known by their ids in the route. */
final class Candidates {
  private final int[] ids;
  private final VectorIndex index;

  /** Takes ids in rising order, and the vectors of the whole route. */
  Candidates(int[] ids, List<double[]> vectors, double radius, MatchRule rule) {
    this.ids = ids;
    index = new VectorIndex(rule.metric().p(), radius, rule.recall());
    for (int id : ids) {
      index.add(vectors.get(id));
    }
  }

  /** As {@link VectorIndex#search}. */
  void search(double[] vector, int limit, IntUnaryOperator visitor) {
    if (below(limit) > 0) {
      index.search(vector, below(limit), place -> below(visitor.applyAsInt(ids[place])));
    }
  }

  private int below(int limit) {
    if (limit == 0 || (limit <= ids.length && ids[limit - 1] == limit - 1)) {
      return limit;
    }
    int place = Arrays.binarySearch(ids, limit);
    return place >= 0 ? place : -place - 1;
  }
}
