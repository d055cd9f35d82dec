package io.wasserwatch.index;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The closest matches seen so far, up to a count and a distance. The lower id wins a tie. */
final class Closest<K> {
  private record Found<K>(int id, Match<K> match) {}

  private final Comparator<Found<K>> order =
      Comparator.<Found<K>>comparingDouble(found -> found.match().distance())
          .thenComparingInt(Found::id);
  private final PriorityQueue<Found<K>> furthestFirst = new PriorityQueue<>(order.reversed());
  private final int count;
  private final double radius;

  private Closest(int count, double radius) {
    this.count = count;
    this.radius = radius;
  }

  static <K> Closest<K> within(double radius) {
    return new Closest<>(Integer.MAX_VALUE, Require.radius(radius));
  }

  static <K> Closest<K> first(int count) {
    return new Closest<>(
        Require.atLeast(1, count, "the number of results"), Double.POSITIVE_INFINITY);
  }

  /** The distance beyond which an offer changes nothing. */
  double reach() {
    return furthestFirst.size() < count ? radius : furthestFirst.element().match().distance();
  }

  void offer(int id, K key, double distance) {
    if (distance <= reach()) {
      furthestFirst.add(new Found<>(id, new Match<>(key, distance)));
      if (furthestFirst.size() > count) {
        furthestFirst.remove();
      }
    }
  }

  /** The matches, closest first. */
  List<Match<K>> matches() {
    return furthestFirst.stream().sorted(order).map(Found::match).toList();
  }
}
