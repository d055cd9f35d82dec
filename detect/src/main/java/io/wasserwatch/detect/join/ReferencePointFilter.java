package io.wasserwatch.detect.join;

import java.util.Arrays;
import java.util.List;

/**
 * The pairs that one route answers for. Two matching windows share several routes, and only the
 * route whose cell holds their midpoint reports them: the reference-point method of spatial joins.
 * With a test of the gaps in mean and in spread, that leaves a quarter of a dense route's pairs.
 */
final class ReferencePointFilter {
  private static final int STRIP_SIZE = 2048;
  private static final int MOST_STRIPS = 8;

  /** A larger strip would not stay in the processor's cache. */
  private static final int LARGEST_STRIP = 1 << 16;

  private static final int ID_BITS = 24;
  private static final int MEAN_BITS = 30;

  private static final int CAPACITY = 1 << ID_BITS;

  private final int size;
  private final Axis means;
  private final Axis spreads;

  /** No pair's threshold is larger. */
  final double radius;

  /** One coordinate: the windows' values, the route's cell, and the gap that a match allows. */
  private static final class Axis {
    private final double[] values;
    private final double twiceFrom;
    private final double twiceTo;
    private final double gap;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;

    Axis(double[] values, double from, double to, double allowed) {
      this.values = values;
      for (double value : values) {
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
      }
      double margin = 1e-5 * allowed + 1e-12 * (Math.abs(least) + Math.abs(greatest));
      twiceFrom = 2 * from - margin;
      twiceTo = 2 * to + margin;
      gap = allowed + margin;
    }

    double lowest(double own) {
      return Math.max(own - gap, twiceFrom - own);
    }

    double highest(double own) {
      return Math.min(own + gap, twiceTo - own);
    }

    @SuppressWarnings("ShortCircuitBoolean") // Each of three branches would go by chance.
    boolean admits(int one, int other) {
      double sum = values[one] + values[other];
      return Math.abs(values[one] - values[other]) <= gap & sum >= twiceFrom & sum <= twiceTo;
    }

    /** Which of some equal parts of the range a value is in. */
    long part(double value, long parts) {
      return Math.max(
          0, Math.min(parts - 1, (long) ((value - least) / (greatest - least) * parts)));
    }
  }

  /** Takes the places from {@code from} up to {@code to}, and says whether to go on. */
  interface Ranges {
    boolean visit(int place, int from, int to);
  }

  ReferencePointFilter(Route route, List<EmbeddedWindow> windows, MatchRule rule) {
    size = windows.size();
    double[] mean = new double[size];
    double[] spread = new double[size];
    double largest = 0;
    boolean blurred = false;
    for (int id = 0; id < size; id++) {
      EmbeddedWindow window = windows.get(id);
      mean[id] = window.signature().mean();
      spread[id] = window.signature().spread();
      double own = rule.radiusOf(window);
      largest = Math.max(largest, Math.max(own, 2 * window.error()));
      blurred |= 2 * window.error() > own;
    }
    radius = largest;
    // A pair that matches by its sketches' error may be too far apart to reach its midpoint's cell.
    Route cell = blurred ? Route.unbounded(route.key()) : route;
    means = new Axis(mean, cell.meanFrom(), cell.meanTo(), radius);
    spreads =
        new Axis(
            spread,
            cell.spreadFrom(),
            cell.spreadTo(),
            rule.metric().p() == 2 ? radius : 2 * radius);
  }

  @SuppressWarnings("ShortCircuitBoolean") // As above.
  boolean admits(int one, int other) {
    return means.admits(one, other) & spreads.admits(one, other);
  }

  /** The windows in strips of like spread, each strip sorted by mean. */
  Order order() {
    return new Order();
  }

  final class Order {
    private final int strips;
    private final long[] keys = new long[size];

    private Order() {
      double worthwhile = 4 * (spreads.greatest - spreads.least) / spreads.gap;
      strips =
          1
              + (int) Math.min(worthwhile, Math.min(MOST_STRIPS - 1, keys.length / STRIP_SIZE))
              + keys.length / LARGEST_STRIP;
      for (int id = 0; id < keys.length; id++) {
        keys[id] = key(spreads.part(spreads.values[id], strips), means.values[id]) | id;
      }
      Arrays.sort(keys);
    }

    int idAt(int place) {
      return (int) (keys[place] & (CAPACITY - 1));
    }

    /** Visits, for each place, the earlier places where its partners may be. False if ended. */
    boolean visit(Ranges ranges) {
      // One strip at a time, so that it stays in the cache.
      for (int strip = 0; strip < strips; strip++) {
        int first = placeOf(key(strip, means.least), 0, size);
        int end = placeOf(key(strip + 1L, means.least), first, size);
        for (int place = first; first < end && place < size; place++) {
          double spread = spreads.values[idAt(place)];
          if (strip < spreads.part(spreads.lowest(spread), strips)
              || strip > spreads.part(spreads.highest(spread), strips)) {
            continue;
          }
          double mean = means.values[idAt(place)];
          int to = placeOf(key(strip, means.highest(mean)) + CAPACITY, first, Math.min(place, end));
          int from = placeOf(key(strip, means.lowest(mean)), first, to);
          if (from < to && !ranges.visit(place, from, to)) {
            return false;
          }
        }
      }
      return true;
    }

    private long key(long strip, double mean) {
      return (strip << MEAN_BITS | means.part(mean, 1L << MEAN_BITS)) << ID_BITS;
    }

    private int placeOf(long key, int from, int to) {
      if (from == to || key <= keys[from]) {
        return from;
      } else if (key > keys[to - 1]) {
        return to;
      }
      int found = Arrays.binarySearch(keys, from, to, key);
      return found < 0 ? -found - 1 : found;
    }
  }
}
