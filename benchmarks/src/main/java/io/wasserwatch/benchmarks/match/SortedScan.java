package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts the windows by the best single coordinate, and holds each against those just before it.
 *
 * <p>So each pair is looked at once, from its end that sorts later. The coordinate is the mean or a
 * cell of the embedding, whichever varies most.
 */
final class SortedScan implements Peer {
  private final int[] ids;
  private final int[] rowOf;
  private final double[] keys;
  private final Rows rows;

  SortedScan(Fleet fleet) {
    ToDoubleFunction<UnitFunction> coordinate = bestCoordinate(fleet);
    double[] byId = fleet.windows.stream().map(Window::function).mapToDouble(coordinate).toArray();
    ids =
        IntStream.range(0, fleet.size())
            .boxed()
            .sorted(Comparator.comparingDouble(id -> byId[id]))
            .mapToInt(Integer::intValue)
            .toArray();
    keys = Arrays.stream(ids).mapToDouble(id -> byId[id]).toArray();
    rowOf = new int[ids.length];
    for (int row = 0; row < ids.length; row++) {
      rowOf[ids[row]] = row;
    }
    rows = new Rows(fleet, ids);
  }

  private static ToDoubleFunction<UnitFunction> bestCoordinate(Fleet fleet) {
    int cell = Rows.byVariance(fleet)[0];
    List<Window> sample = fleet.records.subList(0, Math.min(1000, fleet.size()));
    return Stream.<ToDoubleFunction<UnitFunction>>of(
            UnitFunction::mean, function -> fleet.rule.embedding().embed(function)[cell])
        .max(
            Comparator.comparingDouble(
                key -> Rows.variance(sample.stream().map(Window::function).mapToDouble(key))))
        .orElseThrow();
  }

  @Override
  public int query(int place) {
    return ids[place];
  }

  @Override
  public void search(int id, Matches matches) {
    int row = rowOf[id];
    int place = Arrays.binarySearch(keys, 0, row, keys[row] - rows.radius(row));
    int other = rows.firstMatch(row, place < 0 ? -place - 1 : place, row);
    for (; other < row; other = rows.firstMatch(row, other + 1, row)) {
      matches.accept(id, ids[other]);
    }
  }
}
