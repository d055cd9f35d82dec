package io.wasserwatch.detect.window;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.Match;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Keeps the nearest few of all that it is offered. The result is exact, and yet most functions are
 * ruled out by their means on a few cells, without being measured.
 */
public final class NearestScan<T> {
  private static final Cells CELLS = Cells.even(16, 1);

  private final int most;
  private final NavigableSet<Match<T>> nearest;

  /** Equal distances are ordered by {@code ties}. What that finds equal too is kept once. */
  public NearestScan(int most, Comparator<T> ties) {
    this.most = most;
    nearest =
        new TreeSet<>(
            Comparator.<Match<T>>comparingDouble(Match::distance).thenComparing(Match::key, ties));
  }

  /** A function that is ready to be measured against many others under one metric. */
  public static final class Operand {
    private final Metric metric;
    private final UnitFunction function;
    private final double mean;
    private final double[] cellMeans;

    /** The metric must be able to measure the function. */
    public Operand(UnitFunction function, Metric metric) {
      this.metric = metric;
      this.function = metric.normalize(function);
      mean = this.function.mean();
      cellMeans = CELLS.means(this.function);
    }

    /** The L1 distance of the cell means is at most the L^p distance for any p from 1. */
    private double lowerBound(Operand other) {
      double sum = 0;
      for (int cell = 0; cell < cellMeans.length; cell++) {
        sum += Math.abs(cellMeans[cell] - other.cellMeans[cell]);
      }
      return sum / cellMeans.length;
    }
  }

  /** Offers a candidate whose distance is known. */
  public void offer(T candidate, double distance) {
    nearest.add(new Match<>(candidate, distance));
    if (nearest.size() > most) {
      nearest.pollLast();
    }
  }

  /** Offers a candidate whose distance is that of two functions. */
  public void offer(Supplier<T> candidate, Operand one, Operand other) {
    Metric metric = one.metric;
    if (one.lowerBound(other) <= furthestNorm(metric)) {
      offer(candidate.get(), metric.fromNorm(metric.norm(one.function, other.function)));
    }
  }

  /** Offers each pair of some named functions. Its names are handed over in their order. */
  public void offerPairs(
      Map<String, UnitFunction> functions, Metric metric, BiFunction<String, String, T> pair) {
    List<Map.Entry<String, Operand>> byMean =
        functions.entrySet().stream()
            .filter(named -> metric.canMeasure(named.getValue()))
            .map(named -> Map.entry(named.getKey(), new Operand(named.getValue(), metric)))
            .sorted(
                Comparator.<Map.Entry<String, Operand>>comparingDouble(
                        named -> named.getValue().mean)
                    .thenComparing(Map.Entry::getKey))
            .toList();
    for (int i = 0; i < byMean.size(); i++) {
      Map.Entry<String, Operand> one = byMean.get(i);
      for (Map.Entry<String, Operand> other : byMean.subList(i + 1, byMean.size())) {
        double furthest = furthestNorm(metric);
        if (other.getValue().mean - one.getValue().mean > furthest || furthest == 0) {
          break;
        }
        String a = one.getKey();
        String b = other.getKey();
        offer(
            () -> a.compareTo(b) < 0 ? pair.apply(a, b) : pair.apply(b, a),
            one.getValue(),
            other.getValue());
      }
    }
  }

  /** Below p = 1 neither means nor cells bound the distance, so nothing is ruled out. */
  private double furthestNorm(Metric metric) {
    return nearest.size() < most || metric.p() < 1
        ? Double.POSITIVE_INFINITY
        : metric.toNorm(nearest.last().distance());
  }

  /** Nearest first. */
  public List<Match<T>> nearest() {
    return List.copyOf(nearest);
  }
}
