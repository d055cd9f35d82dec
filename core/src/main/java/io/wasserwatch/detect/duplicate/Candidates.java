package io.wasserwatch.detect.duplicate;

import io.wasserwatch.index.FixedIndex;
import java.util.Arrays;
import java.util.List;

/** Some of a route's windows, indexed for one radius and known by their ids in the route. */
final class Candidates {
  private final int[] ids;
  private final boolean isWholeRoute;
  private final FixedIndex index;

  /** Takes ids in rising order, and the vectors of the whole route. */
  Candidates(int[] ids, List<double[]> vectors, double radius, MatchRule rule) {
    this.ids = ids;
    isWholeRoute = ids.length == vectors.size();
    List<double[]> own =
        isWholeRoute ? vectors : Arrays.stream(ids).mapToObj(vectors::get).toList();
    index = new FixedIndex(own, rule.embedding(), radius, rule.recall());
  }

  /** As {@link FixedIndex#run}. */
  void run(List<? extends FixedIndex.Search> searches) {
    index.run(isWholeRoute ? searches : searches.stream().map(ByPlace::new).toList());
  }

  long sieved() {
    return index.sieved();
  }

  /** A search by ids in the route, as the index sees it. */
  private final class ByPlace implements FixedIndex.Search {
    private final FixedIndex.Search search;

    ByPlace(FixedIndex.Search search) {
      this.search = search;
    }

    @Override
    public double[] vector() {
      return search.vector();
    }

    @Override
    public double reach() {
      return search.reach();
    }

    @Override
    public int limit() {
      int place = Arrays.binarySearch(ids, search.limit());
      return place >= 0 ? place : -place - 1;
    }

    @Override
    public void offer(int place) {
      search.offer(ids[place]);
    }
  }
}
