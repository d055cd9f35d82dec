package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds windows a near neighbour, though not always the nearest, at a fixed cost for each.
 *
 * <p>It starts in the routes of the similarity join. Each of those sends a few streams on to
 * coarser routes, where they meet the streams of the routes around. The rest find a neighbour where
 * they are, so a crowd of like sensors is never gathered under one key.
 */
public final class ApproximateSearch {
  private static final int SHARDS = 32;
  private static final int STREAMS_TO_A_ROUTE = 8;

  /** The windows whose signatures are compared with one window's. */
  private static final int CANDIDATES = 32;

  /** The windows that are passed at most, with the stream's own and those beyond the horizon. */
  private static final int STEPS = 1024;

  private ApproximateSearch() {}

  /** The shard that holds a window. */
  public static long shardOf(EmbeddedWindow window, OutlierRule rule) {
    return Seeds.mix(
        Routes.space(window, rule.routing()), Math.floorMod(Seeds.mix(0, window.stream()), SHARDS));
  }

  /** The shards that hold all that a window may be compared with. */
  public static long[] shardsAround(EmbeddedWindow window, OutlierRule rule) {
    long space = Routes.space(window, rule.routing());
    return LongStream.range(0, SHARDS).map(shard -> Seeds.mix(space, shard)).toArray();
  }

  /**
   * Takes some windows of one slot, and sends each on to its coarse routes or finds it a neighbour
   * among the others.
   */
  public static void route(
      List<EmbeddedWindow> windows,
      OutlierRule rule,
      ObjLongConsumer<EmbeddedWindow> routed,
      BiConsumer<EmbeddedWindow, NeighbourDistance> found) {
    Map<Long, Set<String>> sent = new HashMap<>();
    Set<EmbeddedWindow> heldBack = Collections.newSetFromMap(new IdentityHashMap<>());
    List<EmbeddedWindow> ordered = new ArrayList<>(windows);
    ordered.sort(
        Comparator.comparing(EmbeddedWindow::stream).thenComparingLong(EmbeddedWindow::step));
    for (EmbeddedWindow window : ordered) {
      for (long route : routes(window, rule)) {
        Set<String> streams = sent.computeIfAbsent(route, key -> new HashSet<>());
        if (streams.size() < STREAMS_TO_A_ROUTE || streams.contains(window.stream())) {
          streams.add(window.stream());
          routed.accept(window, route);
        } else {
          heldBack.add(window);
        }
      }
    }
    if (!heldBack.isEmpty()) {
      findNeighbours(windows, heldBack::contains, rule, found);
    }
  }

  /**
   * Finds a neighbour for each window of one slot.
   *
   * @param windows a route's windows in that slot and in the slots around it
   */
  public static void search(
      List<EmbeddedWindow> windows,
      long slot,
      OutlierRule rule,
      BiConsumer<EmbeddedWindow, NeighbourDistance> found) {
    if (windows.size() > 1) {
      findNeighbours(
          windows, window -> rule.routing().slotOf(window.closesAt()) == slot, rule, found);
    }
  }

  /** Windows that are too plain for a route of their own meet those with the same median. */
  private static long[] routes(EmbeddedWindow window, OutlierRule rule) {
    long[] routes = Routes.of(window, rule.routing()).stream().mapToLong(Route::key).toArray();
    if (routes.length > 0) {
      return routes;
    }
    long median = Double.doubleToLongBits(window.function().applyAsDouble(0.5) + 0.0);
    return new long[] {Seeds.mix(Routes.space(window, rule.routing()), median)};
  }

  private static void findNeighbours(
      List<EmbeddedWindow> windows,
      Predicate<EmbeddedWindow> wanted,
      OutlierRule rule,
      BiConsumer<EmbeddedWindow, NeighbourDistance> found) {
    SortedIndex index = new SortedIndex(windows, rule);
    for (EmbeddedWindow own : index.members()) {
      if (wanted.test(own)) {
        Walk walk = new Walk(index, own);
        index.walk(own, walk::visit);
        if (walk.best != null) {
          found.accept(own, index.measure(own, walk.best));
        }
      }
    }
  }

  private static final class Walk {
    private final SortedIndex index;
    private final EmbeddedWindow own;
    private @Nullable EmbeddedWindow best;
    private double least = Double.POSITIVE_INFINITY;
    private int candidates;
    private int steps;

    Walk(SortedIndex index, EmbeddedWindow own) {
      this.index = index;
      this.own = own;
    }

    boolean visit(EmbeddedWindow other) {
      if (index.canCompare(own, other)) {
        candidates++;
        double distance = index.lowerBound(own, other);
        if (distance < least) {
          least = distance;
          best = other;
        }
      }
      return candidates < CANDIDATES && ++steps < STEPS;
    }
  }
}
