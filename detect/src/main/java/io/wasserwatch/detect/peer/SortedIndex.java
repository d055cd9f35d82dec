package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.join.EmbeddedWindow;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Windows in the order of their means, since two are at least as far apart as their means. */
final class SortedIndex {

  private final OutlierRule rule;

  private final List<EmbeddedWindow> members;

  SortedIndex(List<EmbeddedWindow> windows, OutlierRule rule) {
    this.rule = rule;
    members =
        windows.stream()
            .sorted(
                Comparator.comparingDouble((EmbeddedWindow member) -> member.signature().mean())
                    .thenComparing(EmbeddedWindow::stream)
                    .thenComparingLong(EmbeddedWindow::step))
            .toList();
  }

  List<EmbeddedWindow> members() {
    return members;
  }

  /** Offers the members in the order of their means' distance, until the visitor says no more. */
  void walk(EmbeddedWindow from, Predicate<EmbeddedWindow> visitor) {
    int right = 0;
    for (int end = members.size(); right < end; ) {
      int middle = (right + end) >>> 1;
      if (members.get(middle).signature().mean() < from.signature().mean()) {
        right = middle + 1;
      } else {
        end = middle;
      }
    }
    int left = right - 1;
    while (left >= 0 || right < members.size()) {
      boolean goLeft =
          right == members.size()
              || (left >= 0
                  && from.signature().mean() - members.get(left).signature().mean()
                      < members.get(right).signature().mean() - from.signature().mean());
      if (!visitor.test(members.get(goLeft ? left-- : right++))) {
        return;
      }
    }
  }

  /** Whether the second is of another stream, and within the horizon. */
  boolean canCompare(EmbeddedWindow own, EmbeddedWindow other) {
    return !own.stream().equals(other.stream()) && own.timeFrom(other) <= rule.routing().horizon();
  }

  /** Whether means and signatures bound the distance. Below p = 1 they only hint at it. */
  boolean hasBounds() {
    return rule.metric().p() >= 1;
  }

  double lowerBound(EmbeddedWindow own, EmbeddedWindow other) {
    return own.signature().distanceTo(other.signature(), rule.metric().p());
  }

  NeighbourDistance measure(EmbeddedWindow own, EmbeddedWindow other) {
    return new NeighbourDistance(
        own.step(),
        other.stream(),
        own.normTo(other, rule.metric()),
        Math.min(own.signature().spread(), other.signature().spread()),
        Math.min(own.span().samples(), other.span().samples()));
  }
}
