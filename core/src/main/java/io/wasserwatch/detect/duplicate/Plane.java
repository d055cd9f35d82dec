package io.wasserwatch.detect.duplicate;

import io.wasserwatch.hash.Seeds;
import java.util.function.LongConsumer;

/**
 * A grid over the means and spreads of distributions. It never stretches W2, as W2² ≥ Δmean² +
 * Δspread², and like sensors differ in these two more than in anything else.
 *
 * <p>Cells are a radius wide, so a window goes to 3 + π/4 of them on average. Under a relative
 * radius, the rows and their cells grow with the spread.
 */
final class Plane {
  /** Below this share, the rows' logarithms would be lost in rounding. Wider cells do no harm. */
  private static final double LEAST_SHARE = 1e-4;

  /** Keeps the common cases, a mean of 0 and a spread of 1, away from the edges. */
  private static final double OFF_CENTRE = 0.41;

  private final boolean relative;
  private final double size;

  /** From one row to the next: in the spread's logarithm if relative, else in the spread. */
  private final double step;

  Plane(Radius radius) {
    relative = radius.relative();
    size = relative ? Math.max(LEAST_SHARE, radius.value()) : radius.value();
    step = relative ? StrictMath.log1p(size) : size;
  }

  /** Gives the key of each cell that lies within {@code reach}, about half a radius, of a point. */
  void cells(long space, double mean, double spread, double reach, LongConsumer keys) {
    double own = Math.floor((relative ? StrictMath.log(spread) : spread) / step + OFF_CENTRE);
    double bottom = relative ? StrictMath.exp((own - OFF_CENTRE) * step) : 0;
    double below = relative ? spread - bottom : (spread / step + OFF_CENTRE - own) * step;
    double above = (relative ? bottom * size : size) - below;
    for (int side = -1; side <= 1; side++) {
      double gap = (side == 0 ? 0 : side < 0 ? below : above) / reach;
      // A cell's number stays a double, which cannot overflow; past 2^53 neighbours coincide.
      if (side == 0 || (gap <= 1 && own + side != own)) {
        double row = own + side;
        double width = relative ? size * StrictMath.exp((row + 1 - OFF_CENTRE) * step) : size;
        double halfChord = reach * Math.sqrt(Math.max(0, 1 - gap * gap));
        cellsInRow(space, row, mean / width + OFF_CENTRE, halfChord / width, keys);
      }
    }
  }

  private static void cellsInRow(
      long space, double row, double place, double reach, LongConsumer keys) {
    double own = Math.floor(place);
    for (int side = -1; side <= 1; side++) {
      double gap = side < 0 ? place - own : own + 1 - place;
      if (side == 0 || (gap <= reach && own + side != own)) {
        keys.accept(key(space, row, own + side));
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
