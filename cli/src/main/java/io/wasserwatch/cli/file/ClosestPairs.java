package io.wasserwatch.cli.file;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/** The closest pairs of functions, exactly. Cell means rule most pairs out unmeasured. */
final class ClosestPairs {
  private static final int CELLS = 16;
  private static final Comparator<Pair> ORDER =
      Comparator.comparingDouble(Pair::distance)
          .thenComparing(Pair::first)
          .thenComparing(Pair::second);

  private final int wanted;
  private final Queue<Pair> best = new PriorityQueue<>(ORDER.reversed());

  /**
   * Two streams, the first by name first.
   *
   * @param share the distance over the smaller spread; not finite if that is zero
   */
  record Pair(String first, String second, Metric metric, double distance, double share) {}

  ClosestPairs(int wanted) {
    this.wanted = wanted;
  }

  /** Adds the pairs among these functions to those that compete. */
  void search(Map<String, UnitFunction> functions, Metric metric) {
    // Below p = 1 neither means nor cells bound the distance.
    boolean bounded = metric.p() >= 1;
    List<Member> members =
        functions.entrySet().stream()
            .filter(entry -> metric.canMeasure(entry.getValue()))
            .map(entry -> new Member(entry.getKey(), metric.normalize(entry.getValue()), metric))
            .sorted(
                Comparator.<Member>comparingDouble(member -> member.mean)
                    .thenComparing(member -> member.name))
            .toList();
    for (int i = 0; i < members.size(); i++) {
      Member one = members.get(i);
      for (Member other : members.subList(i + 1, members.size())) {
        double limit =
            best.size() < wanted || !bounded
                ? Double.POSITIVE_INFINITY
                : metric.toNorm(best.element().distance());
        if (other.mean - one.mean > limit || limit == 0) {
          break;
        } else if (one.mayBeWithin(limit, other)) {
          offer(one, other, metric);
        }
      }
    }
  }

  private void offer(Member one, Member other, Metric metric) {
    double norm = metric.norm(one.function, other.function);
    boolean inOrder = one.name.compareTo(other.name) < 0;
    best.add(
        new Pair(
            inOrder ? one.name : other.name,
            inOrder ? other.name : one.name,
            metric,
            metric.fromNorm(norm),
            norm / Math.min(one.spread, other.spread)));
    if (best.size() > wanted) {
      best.remove();
    }
  }

  /** Closest first. */
  List<Pair> found() {
    return best.stream().sorted(ORDER).toList();
  }

  private static final class Member {
    final String name;
    final UnitFunction function;
    final double mean;
    final double spread;
    final double[] cellMeans;

    Member(String name, UnitFunction function, Metric metric) {
      this.name = name;
      this.function = function;
      mean = function.mean();
      spread = function.spread(metric.p());
      cellMeans = Cells.even(CELLS, 1).means(function);
    }

    /** The L1 distance of the cell means is at most the L^p distance for any p from 1. */
    boolean mayBeWithin(double limit, Member other) {
      double sum = 0;
      for (int cell = 0; cell < CELLS; cell++) {
        sum += Math.abs(cellMeans[cell] - other.cellMeans[cell]);
      }
      return sum / CELLS <= limit;
    }
  }
}
