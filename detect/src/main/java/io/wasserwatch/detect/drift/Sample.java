package io.wasserwatch.detect.drift;

import java.util.List;

/**
 * A bounded sample of a sequence, oldest first: a reservoir until the sequence is as long as its
 * horizon, and from then on a sample of the latest. Multiples of irrational numbers stand in for
 * random ones. They spread evenly, and fall in step with no cycle.
 */
final class Sample<T, L extends List<T>> {
  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  L items;

  /** The length of the sequence so far. */
  long seen;

  Sample(L empty) {
    items = empty;
  }

  /** Returns whether the item was kept. The horizon is a number of items of the sequence. */
  boolean offer(T item, int capacity, double horizon) {
    double count = (double) ++seen;
    if (count * GOLDEN_RATIO % 1 * Math.min(count, horizon) >= capacity) {
      return false;
    }
    while (items.size() >= capacity) {
      items.remove(count > horizon ? 0 : (int) (count * Math.sqrt(2) % 1 * items.size()));
    }
    return items.add(item);
  }
}
