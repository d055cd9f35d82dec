package io.wasserwatch.detect.drift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a stream did in each hour of recent days. Hours are found by their time of day and dropped
 * by their number, so neither a break nor a wrong clock wipes them out.
 */
final class Hours {
  /** A week and a little, so that a Saturday finds last weekend. */
  private static final int CAPACITY = 7 * 24 + 3;

  /** Longer windows fill fewer hours, and go back this many days at most. */
  private static final int MOST_DAYS = 28;

  /** In the order in which they came. The list is replaced, and never changed. */
  List<Hour> ended = List.of();

  @Nullable Hour latest;

  /**
   * The windows that began in one hour, counted from the epoch.
   *
   * @param leastSteps the least mean step between readings among those windows
   */
  record Hour(
      long number,
      QuantileVector lowest,
      QuantileVector highest,
      double leastSteps,
      double mostSteps,
      @Nullable QuantileVector profile) {}

  void add(
      ObservedWindow observed,
      @Nullable QuantileVector steps,
      @Nullable QuantileVector profile,
      double windowMillis) {
    long number = Math.floorDiv(observed.start(), Views.HOUR);
    QuantileVector vector = observed.vector();
    float step = steps == null ? 0 : (float) steps.level();
    if (latest == null || latest.number() != number) {
      begin(new Hour(number, vector, vector, step, step, profile));
    } else {
      latest =
          new Hour(
              number,
              vector.level() < latest.lowest().level() ? vector : latest.lowest(),
              vector.level() < latest.highest().level() ? latest.highest() : vector,
              Math.min(step, latest.leastSteps()),
              Math.max(step, latest.mostSteps()),
              null);
    }
    int capacity = (int) Math.min(CAPACITY, (double) (MOST_DAYS * Views.DAY) / windowMillis);
    if (ended.size() >= capacity) {
      ended = List.copyOf(ended.subList(ended.size() - capacity + 1, ended.size()));
    }
  }

  void begin(Hour hour) {
    ended = all();
    latest = hour;
  }

  void removeIf(Predicate<Hour> test) {
    List<Hour> kept = all().stream().filter(test.negate()).toList();
    ended = List.of();
    latest = null;
    kept.forEach(this::begin);
  }

  private List<Hour> all() {
    List<Hour> all = new ArrayList<>(ended);
    if (latest != null) {
      all.add(latest);
    }
    return all;
  }

  /** The profiles of this time of day, from before a step. */
  List<QuantileVector> profiles(long time, long before) {
    List<QuantileVector> profiles = new ArrayList<>();
    for (Hour hour : all()) {
      if (hour.profile() != null
          && hour.profile().step() < before
          && (hour.number() - Math.floorDiv(time, Views.HOUR)) % 24 == 0) {
        profiles.add(hour.profile());
      }
    }
    return profiles;
  }

  /**
   * A view's distance to the second nearest other day, so that one bad day excuses nothing. It is
   * sought an hour to either side as well, for summer time and a routine that starts a little late.
   */
  double distance(long time, long before, ToDoubleFunction<List<Hour>> toDay) {
    Map<Long, List<Hour>> days = new HashMap<>();
    for (Hour hour : all()) {
      long offset = hour.number() - Math.floorDiv(time, Views.HOUR) + 1;
      if (Math.floorMod(offset, 24) <= 2
          && Math.floorDiv(offset, 24) != 0
          && Math.max(hour.lowest().step(), hour.highest().step()) < before) {
        days.computeIfAbsent(Math.floorDiv(offset, 24), day -> new ArrayList<>(3)).add(hour);
      }
    }
    double first = Double.POSITIVE_INFINITY;
    double second = first;
    for (List<Hour> day : days.values()) {
      double distance = toDay.applyAsDouble(day);
      second = Math.min(second, Math.max(first, distance));
      first = Math.min(first, distance);
    }
    return second;
  }

  static double ofSteps(QuantileVector steps, List<Hour> day) {
    double below = Double.POSITIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    for (Hour hour : day) {
      below = Math.min(below, hour.leastSteps() - steps.level());
      above = Math.min(above, steps.level() - hour.mostSteps());
    }
    return Math.max(0, Math.max(below, above));
  }

  /** Part of a window may be any part of an earlier one, so only its range counts. */
  static double ofPart(QuantileVector part, List<Hour> day) {
    double below = Double.POSITIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    for (Hour hour : day) {
      for (QuantileVector window : List.of(hour.lowest(), hour.highest())) {
        below = Math.min(below, window.low() - part.low());
        above = Math.min(above, part.high() - window.high());
      }
    }
    return Math.max(0, Math.max(below, above));
  }

  /**
   * A stream that was both below and above a level has passed through it: by moving, along the
   * Wasserstein geodesic, or by switching, which gives a mixture.
   */
  static double ofValues(QuantileVector view, List<Hour> day, Grid grid) {
    List<QuantileVector> windows = new ArrayList<>(8);
    for (Hour hour : day) {
      windows.add(hour.lowest());
      windows.add(hour.highest());
    }
    windows.sort(Comparator.comparingDouble(QuantileVector::level));
    QuantileVector lowest = windows.get(0);
    QuantileVector highest = windows.get(windows.size() - 1);
    if (lowest.level() <= view.level() && view.level() < highest.level()) {
      int above = 1;
      while (windows.get(above).level() <= view.level()) {
        above++;
      }
      QuantileVector low = windows.get(above - 1);
      QuantileVector high = windows.get(above);
      double share = (view.level() - low.level()) / (high.level() - low.level());
      windows.add(QuantileVector.of(low.towards(high, share), 1, 0));
      if (lowest.high() < highest.low()) {
        windows.add(lowest.mixedWith(highest, view.level()));
      }
    }
    double least = Double.POSITIVE_INFINITY;
    for (QuantileVector window : windows) {
      least =
          grid.leastDistance(view, window) < least
              ? Math.min(least, grid.distance(view, window))
              : least;
    }
    return least;
  }
}
