package io.wasserwatch.detect.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.DoubleStream;

/**
 * A stream's first normal windows. They stay until a change is accepted, so neither a creep nor a
 * fault that keeps returning gets into them.
 */
final class PinnedReference {
  /** As many as it takes for their scores among each other to settle a threshold. */
  static final int CAPACITY = ScoreHistory.SETTLED;

  private List<QuantileVector> windows = List.of();
  private double usualSamples = 1;

  /** What {@link #scoresAmongEachOther} has found so far. It saves time, and is not stored. */
  private final List<Neighbours> neighbours = new ArrayList<>();

  /**
   * How far the level has moved: its range, less the usual step between two windows. The range is
   * estimated from the median spacing of the levels, so that a gap between two modes is left out.
   */
  private double wander;

  /**
   * Twice the number of the latest windows that are not yet in use. Windows come into use at half
   * the rate at which they are added, or each step of a creep would excuse the next.
   */
  int waiting;

  /** The lengths of all curves that were offered for pinning, also those that were thinned out. */
  LongSummaryStatistics lengths = new LongSummaryStatistics();

  List<QuantileVector> windows() {
    return windows;
  }

  /** The windows that a new one is compared with. */
  List<QuantileVector> inUse() {
    return windows.subList(0, windows.size() - (waiting + 1) / 2);
  }

  /** Notes a normal window, and adds it if there is room. Returns whether there was. */
  boolean offer(QuantileVector vector) {
    boolean hasRoom = windows.size() < CAPACITY;
    if (hasRoom) {
      add(List.of(vector));
      lengths.accept(vector.samples());
    }
    waiting = Math.max(0, waiting + (hasRoom ? 1 : -1));
    return hasRoom;
  }

  /** Replaces the windows with the given ones, evenly thinned if they are too many. */
  void pin(List<QuantileVector> normal, int capacity) {
    neighbours.clear();
    replace(normal, capacity);
  }

  private void replace(List<QuantileVector> normal, int capacity) {
    int size = Math.min(capacity, normal.size());
    QuantileVector[] chosen = new QuantileVector[size];
    double[] samples = new double[size];
    double[] levels = new double[size];
    for (int i = 0; i < size; i++) {
      chosen[i] = normal.get(i * normal.size() / size);
      samples[i] = (double) chosen[i].samples();
      levels[i] = chosen[i].level();
    }
    windows = List.of(chosen);
    usualSamples = Quartiles.median(samples);
    wander = 0;
    if (size >= 4) {
      double usualStep = medianGap(levels);
      Arrays.sort(levels);
      wander = size * medianGap(levels) - usualStep;
    }
  }

  private static double medianGap(double[] levels) {
    double[] gaps = new double[levels.length - 1];
    Arrays.setAll(gaps, i -> Math.abs(levels[i + 1] - levels[i]));
    return Quartiles.median(gaps);
  }

  void useAll() {
    waiting = 0;
  }

  /** Adds those that are not pinned yet. */
  void add(List<QuantileVector> more) {
    List<QuantileVector> all = new ArrayList<>(windows);
    more.stream().filter(one -> windows.stream().noneMatch(one::isSameWindow)).forEach(all::add);
    replace(all, Integer.MAX_VALUE);
  }

  /** Each window's trimmed distance to its nearest neighbours among the others. */
  DoubleStream scoresAmongEachOther(Grid grid) {
    return Neighbours.leaveOneOut(
        windows, neighbours, grid::leastTrimmedDistance, grid::trimmedDistance);
  }

  /** How much noisier than usual a distribution is, for having fewer samples. */
  double fewSamplesFactor(ObservedWindow observed) {
    return observed.grid().isForCurves()
        ? 1
        : Math.sqrt(Math.max(1, usualSamples / observed.vector().samples()));
  }

  /**
   * Widens a threshold for the part of a distance that is a change of level. A temperature's level
   * moves by itself while its noise stays the same, so the level may move as far again as it has
   * among the pinned windows. On a steady stream that is less than the threshold.
   */
  double allowingForWander(double threshold, QuantileVector vector, Neighbours neighbours) {

    if (wander <= threshold || threshold == 0 || neighbours.meanDistance() == 0) {
      return threshold;
    }
    double ofLevel =
        Math.min(
            1, Math.abs(vector.level() - neighbours.first().level()) / neighbours.meanDistance());
    // The radius, in the window's direction, of an ellipse with the two limits as its axes.
    return 1 / StrictMath.hypot(ofLevel / wander, Math.sqrt(1 - ofLevel * ofLevel) / threshold);
  }
}
