package io.wasserwatch.detect.drift;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a stream looked like at each hour of recent days: the hour's lowest and highest window. */
final class SeasonalReference {
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final int DAYS = 14;
  private static final Comparator<QuantileVector> BY_LEVEL =
      Comparator.comparingDouble(QuantileVector::level);

  /** Two for each hour of a week, so that a Saturday finds last weekend. */
  private static final int CAPACITY = 2 * (7 * 24 + 3);

  /** By the hour since the epoch: one window, or the lowest and the highest. */
  final NavigableMap<Long, List<QuantileVector>> byHour = new TreeMap<>();

  int size;

  void add(QuantileVector vector, long time) {
    long hour = Math.floorDiv(time, HOUR);
    List<QuantileVector> known = byHour.getOrDefault(hour, List.of());
    List<QuantileVector> kept = List.of(vector);
    if (!known.isEmpty()) {
      QuantileVector lowest = known.get(0);
      QuantileVector highest = known.get(known.size() - 1);
      kept =
          List.of(
              vector.level() < lowest.level() ? vector : lowest,
              vector.level() < highest.level() ? highest : vector);
    }
    byHour.put(hour, kept);
    size += kept.size() - known.size();
    // One hour goes for each that comes, so a window from a wrong clock cannot wipe out the past.
    if (known.isEmpty() && byHour.firstKey() < hour - DAYS * 24 - 1) {
      size -= byHour.pollFirstEntry().getValue().size();
    }
    while (size > CAPACITY) {
      size -= byHour.pollFirstEntry().getValue().size();
    }
  }

  void dropAfter(long time) {
    while (!byHour.isEmpty() && byHour.lastKey() * HOUR > time) {
      size -= byHour.pollLastEntry().getValue().size();
    }
  }

  /**
   * The window's nearest likeness on each earlier day before the onset. It is sought an hour to
   * either side as well, which allows for summer time and for a routine that starts a little late.
   */
  Neighbours onEarlierDays(ObservedWindow observed, Onset onset) {
    long hour = Math.floorDiv(observed.start(), HOUR);
    List<QuantileVector> days = new ArrayList<>();
    long oldest = byHour.isEmpty() ? hour : Math.max(byHour.firstKey() - 1, hour - DAYS * 24);
    for (long then = hour - 24; then >= oldest; then -= 24) {
      List<QuantileVector> around = new ArrayList<>(8);
      for (long near = then - 1; near <= then + 1; near++) {
        around.addAll(byHour.getOrDefault(near, List.of()));
      }
      if (!around.isEmpty() && (then + 2) * HOUR <= onset.time()) {
        interpolate(observed.vector().level(), around);
        days.add(Neighbours.of(observed.vector(), around, observed.grid()).first());
      }
    }
    return Neighbours.of(observed.vector(), days, observed.grid());
  }

  /**
   * Adds the windows that the stream may have passed through at a level, if it was both below and
   * above: by moving, along the Wasserstein geodesic, or by switching, which gives a mixture.
   */
  private static void interpolate(double level, List<QuantileVector> windows) {
    QuantileVector below = null;
    QuantileVector above = null;
    for (QuantileVector window : windows) {
      if (window.level() <= level) {
        below = below == null || window.level() > below.level() ? window : below;
      } else {
        above = above == null || window.level() < above.level() ? window : above;
      }
    }
    if (below != null && above != null) {
      QuantileVector lowest = Collections.min(windows, BY_LEVEL);
      QuantileVector highest = Collections.max(windows, BY_LEVEL);
      windows.add(below.towards(above, level));
      if (lowest.low() + lowest.range() < highest.low()) {
        windows.add(lowest.mixedWith(highest, level));
      }
    }
  }
}
