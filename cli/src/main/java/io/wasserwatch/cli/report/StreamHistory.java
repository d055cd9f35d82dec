package io.wasserwatch.cli.report;

import io.wasserwatch.detect.drift.Score;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One stream's windows over time, in a bounded number of slots. They may come in any order.
 *
 * <p>A slot holds the windows that end in one cell of a binary partition of time. Cells shrink
 * towards the times of the stream's alerts, so a chart that opens on an alert shows single windows
 * however long the run was.
 */
final class StreamHistory {
  /** By the start of their cells. */
  private NavigableMap<Long, ChartPoint> slots = new TreeMap<>();

  private NavigableSet<Long> alerts = new TreeSet<>();

  /** The longest cells have 2 to this power milliseconds. */
  private int coarsest;

  /** A cell is at least this many of its lengths away from every alert. */
  private int margin = 64;

  /** Keeps the detail around these times from now on. The capacity is at least 2. */
  void focusOn(Set<Long> times, int capacity) {
    alerts = new TreeSet<>(times);
    regroup();
    shrinkTo(capacity);
  }

  void add(Score score, int capacity) {
    slots.merge(cellOf(score.window().end()), ChartPoint.of(score), ChartPoint::join);
    shrinkTo(capacity);
  }

  /** The shorter cells get up to two thirds of the slots. */
  private void shrinkTo(int capacity) {
    while (slots.size() > capacity) {
      long fine = slots.values().stream().filter(slot -> levelAt(slot.end()) < coarsest).count();
      if (3 * fine > 2L * capacity) {
        margin /= 2;
      } else {
        coarsest++;
      }
      regroup();
    }
  }

  private void regroup() {
    NavigableMap<Long, ChartPoint> joined = new TreeMap<>();
    slots.values().forEach(slot -> joined.merge(cellOf(slot.end()), slot, ChartPoint::join));
    slots = joined;
  }

  private long cellOf(long time) {
    int level = levelAt(time);
    return time >> level << level;
  }

  private int levelAt(long time) {
    int level = coarsest;
    while (level > 0 && margin > 0 && isNearAlert(time >> level << level, 1L << level)) {
      level--;
    }
    return level;
  }

  private boolean isNearAlert(long start, long length) {
    Long next = alerts.ceiling(start - margin * length);
    return next != null && next < start + (margin + 1) * length;
  }

  /** In the order of time. */
  Collection<ChartPoint> slots() {
    return slots.values();
  }
}
