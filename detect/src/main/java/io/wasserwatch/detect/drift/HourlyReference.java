package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Window;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The hourly means of the last four weeks, for windows of several hours. Such a window is the same
 * distribution whether its peak came in the morning or at night; its hourly means are not.
 */
final class HourlyReference {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final int DAYS = 28;

  /** Every day of the week must have been seen. */
  private static final int FEWEST_DAYS = 7;

  /** By the start of their window. */
  final NavigableMap<Long, double[]> means = new TreeMap<>();

  /**
   * A window beside the same hours of the second nearest earlier day.
   *
   * @param score the mean gap, with each hour's in units of that hour's spread over the days
   * @param distance the root mean square gap, in the data's units
   * @param hour the one with the largest scaled gap, counted from the window's start
   * @param usual the mean of that hour on the earlier day
   * @param shift the mean gap, with its sign
   */
  record Gap(double score, double distance, int hour, double usual, double shift) {}

  void add(Window window) {
    if (!window.hourlyMeans().isEmpty()) {
      long start = window.span().start();
      means.put(start, window.hourlyMeans().stream().mapToDouble(mean -> mean).toArray());
      // One window goes for each that comes, so one from a wrong clock cannot wipe out the past.
      if (means.firstKey() < start - DAYS * DAY) {
        means.pollFirstEntry();
      }
    }
  }

  /** Null while too few days are known, or if they were all alike. */
  @Nullable Gap compare(Window window, Onset onset) {
    List<Double> now = window.hourlyMeans();
    List<double[]> days = new ArrayList<>();
    for (int back = 1; back <= DAYS && !now.isEmpty(); back++) {
      long then = window.span().start() - back * DAY;
      double[] day = means.get(then);
      if (day != null && then < onset.time()) {
        days.add(day);
      }
    }
    if (days.size() < FEWEST_DAYS) {
      return null;
    }
    double[] spreads = new double[now.size()];
    Arrays.setAll(spreads, hour -> interquartileRange(days, hour));
    // A share of the mean spread is added to each, so that no very steady hour decides alone.
    double least = Arrays.stream(spreads).average().orElseThrow() / 3;
    if (least <= 1e-9 * Math.abs(window.function().mean())) {
      return null;
    }
    Arrays.setAll(spreads, hour -> spreads[hour] + least);
    return days.stream()
        .map(day -> gap(now, day, spreads))
        .filter(gap -> gap != null)
        .sorted(Comparator.comparingDouble(Gap::score))
        .skip(1)
        .findFirst()
        .orElse(null);
  }

  private static double interquartileRange(List<double[]> days, int hour) {
    return Quartiles.range(days.stream().mapToDouble(day -> day[hour]).filter(Double::isFinite));
  }

  /** Null unless both days have most of the hours. */
  private static @Nullable Gap gap(List<Double> now, double[] day, double[] spreads) {
    IntToDoubleFunction gap = hour -> now.get(hour) - day[hour];
    IntToDoubleFunction scaled = hour -> Math.abs(gap.applyAsDouble(hour)) / spreads[hour];
    int[] hours =
        IntStream.range(0, day.length)
            .filter(hour -> Double.isFinite(scaled.applyAsDouble(hour)))
            .toArray();
    if (2 * hours.length <= day.length) {
      return null;
    }
    int worst =
        Arrays.stream(hours)
            .reduce((a, b) -> scaled.applyAsDouble(b) > scaled.applyAsDouble(a) ? b : a)
            .orElseThrow();
    return new Gap(
        Arrays.stream(hours).mapToDouble(scaled).sum() / hours.length,
        Math.sqrt(Arrays.stream(hours).mapToDouble(gap).map(x -> x * x).sum() / hours.length),
        worst,
        day[worst],
        Arrays.stream(hours).mapToDouble(gap).sum() / hours.length);
  }
}
