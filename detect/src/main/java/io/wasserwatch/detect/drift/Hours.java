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

  private static final Comparator<QuantileVector> BY_LEVEL =
      Comparator.comparingDouble(QuantileVector::level);

  /** Beside each hour's lowest and highest. They are enough for a week of a nightly job. */
  private static final int MOST_INNER_WINDOWS = 24;

  /** In the order in which they came. The list is replaced, and never changed. */
  List<Hour> ended = List.of();

  @Nullable Hour latest;

  /**
   * The windows that began in one hour, counted from the epoch.
   *
   * @param windows by level: the lowest, the highest, and any between that those do not explain
   * @param leastSteps the least mean step between readings among those windows
   */
  record Hour(
      long number,
      List<QuantileVector> windows,
      double leastSteps,
      double mostSteps,
      @Nullable QuantileVector profile) {}

  /**
   * Takes a window. It is not kept if it is {@code near} to the hour's others, or to a state
   * between them.
   */
  void add(Assessment assessment, double near, double windowMillis) {
    ObservedWindow observed = assessment.observed();
    TestResult steps = assessment.of(DriftTest.STEPS);
    TestResult profile = assessment.of(DriftTest.PROFILE);
    long number = Math.floorDiv(observed.start(), Views.HOUR);
    QuantileVector vector = observed.vector();
    float step = steps == null ? 0 : (float) steps.view().level();
    if (latest == null || latest.number() != number) {
      begin(new Hour(number, List.of(vector), step, step, profile == null ? null : profile.view()));
    } else {
      latest =
          new Hour(
              number,
              joined(latest.windows(), observed, near),
              Math.min(step, latest.leastSteps()),
              Math.max(step, latest.mostSteps()),
              null);
    }
    int capacity = (int) Math.min(CAPACITY, (double) (MOST_DAYS * Views.DAY) / windowMillis);
    if (ended.size() >= capacity) {
      ended = List.copyOf(ended.subList(ended.size() - capacity + 1, ended.size()));
    }
  }

  private List<QuantileVector> joined(
      List<QuantileVector> earlier, ObservedWindow observed, double near) {
    List<QuantileVector> windows = new ArrayList<>(earlier);
    windows.add(observed.vector());
    windows.sort(BY_LEVEL);
    for (int i = windows.size() - 2; i > 0; i--) {
      QuantileVector inner = windows.remove(i);
      if (toWindows(inner, windows, observed.grid()) > near
          && innerOfEnded() + windows.size() - 2 < MOST_INNER_WINDOWS) {
        windows.add(i, inner);
      }
    }
    return List.copyOf(windows);
  }

  private int innerOfEnded() {
    return ended.stream().mapToInt(hour -> Math.max(0, hour.windows().size() - 2)).sum();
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
          && hour.windows().stream().allMatch(window -> window.step() < before)) {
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
      for (QuantileVector window : hour.windows()) {
        below = Math.min(below, window.low() - part.low());
        above = Math.min(above, part.high() - window.high());
      }
    }
    return Math.max(0, Math.max(below, above));
  }

  static double ofValues(QuantileVector view, List<Hour> day, Grid grid) {
    return toWindows(
        view,
        day.stream().flatMap(hour -> hour.windows().stream()).sorted(BY_LEVEL).toList(),
        grid);
  }

  /**
   * A stream that was both below and above a level has passed through it: by moving, along the
   * Wasserstein geodesic, or by switching, which gives a mixture.
   */
  private static double toWindows(QuantileVector view, List<QuantileVector> byLevel, Grid grid) {
    List<QuantileVector> windows = new ArrayList<>(byLevel);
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
