package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.BucketSort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A stream's latest windows, and the views that the tests take of them. */
final class Views {
  static final long HOUR = Duration.ofHours(1).toMillis();
  static final long DAY = 24 * HOUR;

  /** The slots of a profile: a window has about a dozen readings. */
  static final int SLOTS = 12;

  /** The cells that hold the outermost 8% of the samples on one side. */
  private static final int TAIL_CELLS = 3;

  /** Since the last alert ended, oldest first. */
  final List<QuantileVector> recent = new ArrayList<>();

  /**
   * The mean window of each of the last 24 hours. Its step is the hour, its samples the windows.
   */
  final List<QuantileVector> hourMeans = new ArrayList<>();

  /** The test's view with this window as the latest; null if the stream has no such view now. */
  @Nullable QuantileVector of(DriftTest test, ObservedWindow observed, double windowMillis) {
    boolean isCurve = observed.grid().isForCurves();
    QuantileVector vector = observed.vector();
    return switch (test) {
      case VALUES, STUCK -> vector;
      case LENGTH -> isCurve ? like(vector, (double) vector.samples()) : null;
      case FIVE, TWELVE -> typical(test.span, observed);
      case STEPS -> steps(observed);
      case PROFILE -> profile(observed);
      case DAY -> isCurve ? null : day(observed, windowMillis);
    };
  }

  private static QuantileVector like(QuantileVector window, double... means) {
    return QuantileVector.of(means, window.samples(), window.step());
  }

  /** Cell by cell, the median of five or the mean of the middle half: two spikes cannot move it. */
  private @Nullable QuantileVector typical(int span, ObservedWindow observed) {
    QuantileVector vector = observed.vector();
    // A window that only repeats the last one is there already.
    int earlier = recent.size() - (observed.isRepeatOf(last()) ? 1 : 0);
    if (earlier < span - 1) {
      return null;
    }
    double[] means = new double[vector.size()];
    double[] column = new double[span];
    int cut = cutOf(span);
    // A heavy tail is left to the test of single windows.
    int tail = observed.grid().isForCurves() ? 0 : TAIL_CELLS;
    for (int cell = tail; cell < means.length - tail; cell++) {
      column[0] = vector.value(cell);
      for (int back = 1; back < span; back++) {
        column[back] = recent.get(earlier - back).value(cell);
      }
      Arrays.sort(column);
      for (int i = cut; i < span - cut; i++) {
        means[cell] += (column[i] - column[cut]) / (span - 2 * cut);
      }
      means[cell] += column[cut];
    }
    Arrays.fill(means, 0, tail, means[tail]);
    Arrays.fill(means, means.length - tail, means.length, means[means.length - tail - 1]);
    return like(vector, means);
  }

  /**
   * Whether the latest windows hold a switch from one mode to another, and their barycentre lies
   * between the two. It is then no state that the stream stays in.
   */
  boolean isInTransit(int span, QuantileVector latest, double far) {
    double[] levels = new double[span];
    Arrays.setAll(levels, back -> (back == 0 ? latest : recent.get(recent.size() - back)).level());
    Arrays.sort(levels);
    int cut = cutOf(span);
    if (2 * cut == span - 1) {
      return Math.min(levels[cut] - levels[cut - 1], levels[cut + 1] - levels[cut]) > far;
    }
    return IntStream.range(cut + 1, span - cut).anyMatch(i -> levels[i] - levels[i - 1] > far);
  }

  private static int cutOf(int span) {
    return span == DriftTest.FIVE.span ? span / 2 : span / 4;
  }

  /** The roots of the steps' sizes, so that steps which vanish are as odd as steps that grow. */
  private static @Nullable QuantileVector steps(ObservedWindow observed) {
    double[] values = observed.window().readings().values();
    if (values.length < Pool.ENOUGH) {
      return null;
    }
    double[] sizes = new double[values.length - 1];

    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.sqrt(Math.abs(values[i + 1] - values[i]));
    }
    // The two steps of a spike are cut down to the third largest.
    sizes = BucketSort.sorted(sizes, sizes.length);
    int kept = sizes.length - 2;
    Arrays.fill(sizes, kept, sizes.length, sizes[kept - 1]);
    return like(observed.vector(), observed.grid().means(QuantileFunction.of(sizes)));
  }

  /** A slot without a reading takes the one before it. With too many such there is no profile. */
  private static @Nullable QuantileVector profile(ObservedWindow observed) {
    Readings readings = observed.window().readings();
    long length = observed.end() - observed.start();
    if (length <= HOUR || DAY % length != 0 || !observed.window().series().spec().isDuration()) {
      return null;
    }
    double[] means = new double[SLOTS];
    int[] counts = new int[SLOTS];
    for (int i = 0; i < readings.size(); i++) {
      int slot = (int) ((readings.times()[i] - observed.start()) * SLOTS / length);
      means[slot] += (readings.values()[i] - means[slot]) / ++counts[slot];
    }
    int empty = 0;
    for (int slot = 0; slot < SLOTS; slot++) {
      if (counts[slot] == 0 && ++empty <= SLOTS / 4 && readings.size() > 0) {
        means[slot] = slot == 0 ? readings.values()[0] : means[slot - 1];
      }
    }
    return empty > SLOTS / 4 ? null : like(observed.vector(), means);
  }

  /** The 24 whole hours before the window's end. A day with gaps is unlike any other. */
  private @Nullable QuantileVector day(ObservedWindow observed, double windowMillis) {
    long end = Math.floorDiv(observed.end(), HOUR);
    double[] means = new double[observed.vector().size()];
    long windows = 0;
    for (QuantileVector hour : with(observed)) {
      if (hour.step() >= end - 24 && hour.step() < end) {
        windows += hour.samples();
        double weight = (double) hour.samples() / (double) windows;
        for (int cell = 0; cell < means.length; cell++) {
          means[cell] += weight * (hour.value(cell) - means[cell]);
        }
      }
    }
    return windows > 1 && (double) windows * windowMillis >= DAY - HOUR / 4.0
        ? like(observed.vector(), means)
        : null;
  }

  private List<QuantileVector> with(ObservedWindow observed) {
    long number = Math.floorDiv(observed.start(), HOUR);
    List<QuantileVector> hours = new ArrayList<>(hourMeans);
    hours.removeIf(hour -> hour.step() <= number - 25 || hour.step() > number);
    boolean goesOn = !hours.isEmpty() && hours.get(hours.size() - 1).step() == number;
    QuantileVector sofar = goesOn ? hours.remove(hours.size() - 1) : observed.vector();
    long windows = goesOn ? sofar.samples() + 1 : 1;
    hours.add(
        QuantileVector.of(
            sofar.towards(observed.vector(), 1.0 / (double) windows), windows, number));
    return hours;
  }

  @Nullable QuantileVector last() {
    return recent.isEmpty() ? null : recent.get(recent.size() - 1);
  }

  void add(ObservedWindow observed) {
    recent.add(observed.vector());
    recent.subList(0, Math.max(0, recent.size() - DriftTest.TWELVE.span)).clear();
    if (!observed.grid().isForCurves()) {
      List<QuantileVector> hours = with(observed);
      hourMeans.clear();
      hourMeans.addAll(hours);
    }
  }

  /** Forgets all but the last few windows, so that no view holds a fault that has ended. */
  void keepLast(int windows) {
    recent.subList(0, Math.max(0, recent.size() - windows)).clear();
    hourMeans.clear();
  }
}
