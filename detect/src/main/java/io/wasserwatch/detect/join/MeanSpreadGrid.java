package io.wasserwatch.detect.join;

import static io.wasserwatch.detect.join.Routes.OFF_CENTRE;

import io.wasserwatch.hash.Seeds;
import java.util.List;

/**
 * A grid over the means and spreads of distributions. It never stretches W2, as W2² ≥ Δmean² +
 * Δspread², and like sensors differ in these two more than in anything else.
 *
 * <p>A cell is w = {@value #WIDTH} radii wide, so a window goes to 1 + 2/w + π/(4w²) = 2.9 of them
 * on average. Under a relative radius, the rows and their cells grow with the spread.
 */
final class MeanSpreadGrid {
  private static final double WIDTH = 1.35;

  /** Below this share, the rows' logarithms would be lost in rounding. Wider cells do no harm. */
  private static final double LEAST_SHARE = 1e-4;

  /** Further out, in cells, the edges of a cell are lost in rounding. */
  private static final double FURTHEST_BOUNDED = 1e9;

  private final boolean relative;
  private final double size;

  /** From one row to the next: in the spread's logarithm if relative, else in the spread. */
  private final double step;

  MeanSpreadGrid(Radius radius) {
    relative = radius.relative();
    size = WIDTH * (relative ? Math.max(LEAST_SHARE, radius.value()) : radius.value());
    step = relative ? StrictMath.log1p(size) : size;
  }

  /** Adds each cell that lies within {@code reach}, about half a radius, of a point. */
  void cells(long space, double mean, double spread, double reach, List<Route> routes) {
    double own = Math.floor((relative ? StrictMath.log(spread) : spread) / step + OFF_CENTRE);
    double bottom = bottomOf(own);
    double top = bottomOf(own + 1);
    Row row = new Row(space, own, bottom, top);
    cellsInRow(row, mean, reach, 0, routes);
    // A row's number stays a double, which cannot overflow; past 2^53 neighbours coincide.
    if (spread - bottom <= reach && own - 1 != own) {
      row = new Row(space, own - 1, bottomOf(own - 1), bottom);
      cellsInRow(row, mean, reach, (spread - bottom) / reach, routes);
    }
    if (top - spread <= reach && own + 1 != own) {
      row = new Row(space, own + 1, top, bottomOf(own + 2));
      cellsInRow(row, mean, reach, (top - spread) / reach, routes);
    }
  }

  private record Row(long space, double number, double bottom, double top) {}

  private double bottomOf(double row) {
    return relative ? StrictMath.exp((row - OFF_CENTRE) * step) : (row - OFF_CENTRE) * step;
  }

  /** Takes the gap between the point and the row as a share of the reach. */
  private void cellsInRow(Row row, double mean, double reach, double gap, List<Route> routes) {
    double width = relative ? size * row.top() : size;
    double halfChord = reach * Math.sqrt(Math.max(0, 1 - gap * gap)) / width;
    double place = mean / width + OFF_CENTRE;
    double own = Math.floor(place);
    for (int side = -1; side <= 1; side++) {
      double column = own + side;
      if (side == 0 || ((side < 0 ? place - own : column - place) <= halfChord && column != own)) {
        long key = key(row.space(), row.number(), column);
        double from = (column - OFF_CENTRE) * width;
        routes.add(
            Math.abs(column) + Math.abs(row.number()) < FURTHEST_BOUNDED
                ? new Route(key, from, from + width, row.bottom(), row.top())
                : Route.unbounded(key));
      }
    }
  }

  /**
   * A dense fleet fills a few neighbouring cells, and chance would often give one subtask two of
   * the fullest. So each block of four by four cells has every lane once, the nearest cells in the
   * furthest lanes.
   */
  private static long key(long space, double row, double column) {
    long r = (long) row;
    long c = (long) column;
    long lane = (r & 1) << 3 | (c & 1) << 2 | (c & 2) | (r & 2) >> 1;
    long cell =
        Seeds.mix(Seeds.mix(space, Double.doubleToLongBits(row)), Double.doubleToLongBits(column));
    return Routes.inLane(cell, (int) lane ^ Routes.laneOf(space));
  }
}
