package io.wasserwatch.detect.join;

import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;

/**
 * Sends each window to a few coarse keys, such that two windows within the radius share one.
 *
 * <p>A window is a point, in coordinates that never stretch a distance. It goes to every cell of a
 * grid that lies within half the radius. The midpoint of a matching pair is within half the radius
 * of both, so both go to the midpoint's cell.
 *
 * <p>Under W2 the grid is the {@link MeanSpreadGrid} of means and spreads. Otherwise the
 * coordinates are the means on the quarters of [0, 1], and a relative radius needs a grid for each
 * octave of spread. A pair meets in the octave of its smaller spread, so a window near the lower
 * edge of its octave also goes to the one below.
 */
public final class Routes {
  private static final int LANE_BITS = 4;

  /** The work is even if each worker takes a range of this many {@linkplain #laneOf lanes}. */
  public static final int LANES = 1 << LANE_BITS;

  /** Half, and a margin for rounding. */
  private static final double HALF = 0.5 * (1 + 1e-6);

  private static final int DIMENSIONS = 4;
  private static final Map<Double, Cells> QUARTERS = new ConcurrentHashMap<>();

  /** In radii. Wider cells mean fewer copies of a window, and fuller keys. */
  private static final double CELL_WIDTH = 3.2;

  /** Keeps the common cases, a mean of 0 and a spread of 1, away from the edges. */
  static final double OFF_CENTRE = 0.41;

  private Routes() {}

  /** The window's routes. None if it has too few distinct values to match anything. */
  public static List<Route> of(EmbeddedWindow window, MatchRule rule) {
    if (!rule.canMatch(window)) {
      return List.of();
    }
    long space = space(window, rule);
    double p = rule.metric().p();
    if (p < 1) {
      // Without the triangle inequality neither means nor spreads bound the distance.
      return List.of(Route.unbounded(space));
    }
    List<Route> routes = new ArrayList<>();
    double reach = HALF * rule.radiusOf(window);
    if (p == 2 && rule.metric().isWasserstein()) {
      new MeanSpreadGrid(rule.radius())
          .cells(space, window.signature().mean(), window.signature().spread(), reach, routes);
      return routes;
    }
    LongConsumer keys = key -> routes.add(Route.unbounded(key));
    Cells quarters = QUARTERS.computeIfAbsent(p, order -> Cells.even(DIMENSIONS, order));
    Ball ball = new Ball(quarters.embed(rule.metric().normalize(window.function())), reach, p);
    if (!rule.radius().relative()) {
      ball.cells(space, CELL_WIDTH * rule.radiusOf(window), keys);
      return routes;
    }
    // Two spreads differ by at most the distance for p = 2, and by at most twice that otherwise.
    double share = rule.radius().value();
    int lowest = octave(window.signature().spread() / (1 + (p == 2 ? share : 2 * share)));
    for (int octave = lowest; octave <= octave(window.signature().spread()); octave++) {
      ball.cells(Seeds.mix(space, octave), CELL_WIDTH * share * Math.scalb(1.0, octave), keys);
    }
    return routes;
  }

  /** A route's lane, from 0 to {@link #LANES} − 1. */
  public static int laneOf(long route) {
    return (int) (route >>> (Long.SIZE - LANE_BITS));
  }

  static long inLane(long hash, int lane) {
    return (long) lane << (Long.SIZE - LANE_BITS) | hash >>> LANE_BITS;
  }

  /** Only windows that agree in all of this are compared. */
  static long space(EmbeddedWindow window, MatchRule rule) {
    long kind = kind(window, rule);
    return rule.horizon() == 0 ? Seeds.mix(kind, window.closesAt()) : kind;
  }

  /** The part of the {@link #space} that is the same for all of a stream's windows. */
  static long kind(EmbeddedWindow window, MatchRule rule) {
    WindowSpec spec = window.series().spec();
    long space = Seeds.mix(Seeds.mix(0, window.series().group()), window.series().keyOf(""));
    space = Seeds.mix(space, spec.unit().name());
    space =
        Seeds.mix(space, rule.metric().isCosine() ? 0 : Double.doubleToLongBits(rule.metric().p()));
    space = Seeds.mix(space, Double.doubleToLongBits(rule.radius().signed()));
    return Seeds.mix(Seeds.mix(space, spec.length()), rule.horizon());
  }

  private static int octave(double spread) {
    return Math.getExponent(spread * (1 + OFF_CENTRE));
  }

  private static final class Ball {
    private final double[] centre;
    private final double radius;
    private final double p;

    Ball(double[] centre, double radius, double p) {
      this.centre = centre;
      this.radius = radius;
      this.p = p;
    }

    void cells(long seed, double width, LongConsumer keys) {
      visit(0, seed, width, 1, keys);
    }

    /** Goes through the cells one coordinate at a time, with a budget of Σ (gap / radius)^p. */
    private void visit(int dimension, long key, double width, double budget, LongConsumer keys) {
      if (dimension == DIMENSIONS) {
        keys.accept(key);
        return;
      }
      double place = centre[dimension] / width + OFF_CENTRE;
      double own = Math.floor(place);
      for (int side = -1; side <= 1; side++) {
        double gap = side == 0 ? 0 : side < 0 ? place - own : own + 1 - place;
        double radii = gap * width / radius;
        double left = side == 0 ? budget : budget - (p == 2 ? radii * radii : Math.pow(radii, p));
        // A cell's number stays a double, which cannot overflow; past 2^53 neighbours coincide.
        if (left >= 0 && (side == 0 || own + side != own)) {
          visit(
              dimension + 1,
              Seeds.mix(key, Double.doubleToLongBits(own + side)),
              width,
              left,
              keys);
        }
      }
    }
  }
}
