package io.wasserwatch.index;

import io.wasserwatch.hash.Hashes.Neighbour;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Query-directed probing, after Lv, Josephson, Wang, Charikar and Li: the buckets around a query's
 * own, in the order of their squared distance from it, over all tables.
 */
final class Probes {
  private Probes() {}

  /** A bucket of one table: the query's own, but for the hashes that take a step. */
  record Probe(int table, List<Neighbour> steps) {}

  static List<Probe> nearest(List<Neighbour> neighbours, int keyLength, int count) {
    Map<Integer, List<Neighbour>> byTable = new TreeMap<>();
    neighbours.stream()
        .sorted(Comparator.comparingDouble(Neighbour::gap))
        .forEach(n -> byTable.computeIfAbsent(n.hash() / keyLength, t -> new ArrayList<>()).add(n));
    PriorityQueue<Choice> queue = new PriorityQueue<>(Comparator.comparingDouble(Choice::cost));
    byTable.forEach((table, steps) -> queue.add(new Choice(table, steps, null, 0)));

    // Every set of steps is reached once, by moving its last step on or by adding the next one.
    List<Probe> probes = new ArrayList<>();
    while (probes.size() < count && !queue.isEmpty()) {
      Choice choice = queue.remove();
      List<Neighbour> steps = choice.steps();
      boolean possible = steps.stream().map(Neighbour::hash).distinct().count() == steps.size();
      if (possible) {
        probes.add(new Probe(choice.table, steps));
      }
      if (choice.last + 1 < choice.options.size()) {
        queue.add(new Choice(choice.table, choice.options, choice.before, choice.last + 1));
        if (possible) {
          queue.add(new Choice(choice.table, choice.options, choice, choice.last + 1));
        }
      }
    }
    return probes;
  }

  /** A set of one table's steps: the option {@code last}, and the earlier ones {@code before}. */
  private record Choice(int table, List<Neighbour> options, @Nullable Choice before, int last) {
    double cost() {
      double gap = options.get(last).gap();
      return gap * gap + (before == null ? 0 : before.cost());
    }

    List<Neighbour> steps() {
      List<Neighbour> steps = before == null ? new ArrayList<>() : before.steps();
      steps.add(options.get(last));
      return steps;
    }
  }
}
