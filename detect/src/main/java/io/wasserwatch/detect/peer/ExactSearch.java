package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.join.EmbeddedWindow;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Looks through one shard of a group for a window's neighbour, and skips only what a lower bound
 * rules out.
 *
 * <p>The work is capped in proportion to the shard's size. If so many streams ask at once that the
 * cap is reached, the result says so, and nothing is concluded from it.
 */
public final class ExactSearch {
  /** The signatures that may be compared for each window of the shard, and for each query. */
  private static final long EFFORT = 512;

  /** An exact distance costs as much as this many signatures. */
  private static final int COST_OF_DISTANCE = 8;

  private final SortedIndex index;
  private final EmbeddedWindow own;
  private final NeighbourTolerance tolerance;

  /** No window of the shard that is further than this is close enough. */
  private final double reach;

  private long budget;
  private @Nullable NeighbourDistance best;
  private boolean complete = true;

  private ExactSearch(
      SortedIndex index,
      EmbeddedWindow own,
      NeighbourTolerance tolerance,
      long fewestSamples,
      long budget) {
    this.index = index;
    this.budget = budget;
    this.own = own;
    this.tolerance = tolerance;
    reach = tolerance.at(own.signature().spread(), Math.min(fewestSamples, own.span().samples()));
  }

  /**
   * Answers the queries of one slot.
   *
   * @param windows the shard's windows in that slot and in the slots around it
   */
  public static void answer(
      List<NeighbourQuery> queries,
      List<EmbeddedWindow> windows,
      OutlierRule rule,
      BiConsumer<EmbeddedWindow, QueryResult> results) {
    if (windows.isEmpty()) {
      return;
    }
    SortedIndex index = new SortedIndex(windows, rule);
    Map<String, List<EmbeddedWindow>> byStream =
        windows.stream().collect(Collectors.groupingBy(EmbeddedWindow::stream));
    long fewest = windows.stream().mapToLong(window -> window.span().samples()).min().orElseThrow();
    long budget = EFFORT + EFFORT * windows.size() / queries.size();
    for (NeighbourQuery query : queries) {
      EmbeddedWindow window = query.window().under(rule.metric());
      if (window == null) {
        continue;
      }
      ExactSearch search = new ExactSearch(index, window, query.tolerance, fewest, budget);
      index.walk(search.own, search::visit);
      boolean hasFormerNeighbour =
          query.lastNeighbours.stream()
              .flatMap(name -> byStream.getOrDefault(name, List.of()).stream())
              .anyMatch(other -> index.canCompare(window, other));
      results.accept(
          window, new QueryResult(window.step(), search.best, search.complete, hasFormerNeighbour));
    }
  }

  private boolean visit(EmbeddedWindow other) {
    double gap = bound(Math.abs(other.signature().mean() - own.signature().mean()));
    double wanted = best == null ? Double.POSITIVE_INFINITY : Math.max(reach, best.norm());
    if (gap > wanted || budget-- <= 0) {
      complete = gap > reach;
      return false;
    }
    if (index.canCompare(own, other) && bound(index.lowerBound(own, other)) <= wanted) {
      budget -= COST_OF_DISTANCE;
      NeighbourDistance next = index.measure(own, other);
      best = best == null || tolerance.order().compare(next, best) < 0 ? next : best;
    }
    return best == null || !tolerance.admits(best);
  }

  /** The least that the exact distance can be, with a margin for rounding. */
  private double bound(double estimate) {
    return index.hasBounds() ? estimate * (1 - 1e-9) - 1e-13 * Math.abs(own.signature().mean()) : 0;
  }
}
