package io.wasserwatch.cli.report;

import io.wasserwatch.detect.drift.Score;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One stream's windows over time, in a bounded number of slots. They may come in any order. */
final class StreamHistory {
  private NavigableMap<Long, ChartPoint> slots = new TreeMap<>();

  /** Windows share a slot if their ends differ in no more than this many low bits. */
  private int coarseness;

  void add(Score score, int capacity) {
    slots.merge(score.window().end() >> coarseness, ChartPoint.of(score), ChartPoint::join);
    shrinkTo(capacity);
  }

  /** Doubles the slots' length until they are few enough. The capacity is at least 2. */
  void shrinkTo(int capacity) {
    while (slots.size() > capacity) {
      NavigableMap<Long, ChartPoint> wider = new TreeMap<>();
      slots.forEach((place, slot) -> wider.merge(place >> 1, slot, ChartPoint::join));
      slots = wider;
      coarseness++;
    }
  }

  /** In the order of time. */
  Collection<ChartPoint> slots() {
    return slots.values();
  }
}
