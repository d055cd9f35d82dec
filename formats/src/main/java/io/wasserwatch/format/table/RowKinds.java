package io.wasserwatch.format.table;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Quote;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds tables whose rows are of several kinds, told by a code in the first column. */
final class RowKinds {
  private static final int MOST_KINDS = 20;
  private static final int FEWEST_ROWS = 5;

  private RowKinds() {}

  /**
   * Whether the first column holds a few codes that take turns, under which some other column holds
   * plainly different things.
   *
   * @throws RunException if the kinds have no header and differ in their columns
   */
  static boolean differ(List<Row> body, TableRegion region, TimeColumns timing) {
    Map<String, List<Row>> byCode =
        body.stream().collect(Collectors.groupingBy(row -> row.cell(0)));
    List<List<Row>> kinds =
        byCode.values().stream().filter(rows -> rows.size() >= FEWEST_ROWS).toList();
    long turns =
        IntStream.range(1, body.size())
            .filter(i -> !body.get(i).cell(0).equals(body.get(i - 1).cell(0)))
            .count();
    if (kinds.size() < 2
        || byCode.size() > MOST_KINDS
        || turns < 2L * byCode.size()
        || byCode.containsKey("")
        || timing.columns().containsValue(region.names().get(0))) {
      return false;
    }
    List<Set<Integer>> widths =
        kinds.stream()
            .map(rows -> rows.stream().map(row -> row.cells().size()).collect(Collectors.toSet()))
            .distinct()
            .toList();
    if (region.headerLine() == 0
        && widths.size() > 1
        && widths.stream().allMatch(own -> own.size() == 1)) {
      throw new RunException(
          "its rows are of several kinds with different columns, told by the codes "
              + Quote.list(byCode.keySet().stream().sorted().toList())
              + " in the first column; put each kind in a file of its own");
    }
    // A first column of numbers is as often a value, unless it stands before the time.
    boolean isCode =
        !timing.columns().isEmpty()
            || Double.isNaN(DecimalMark.either(kinds.get(0).get(0).cell(0)));
    return isCode
        && IntStream.range(1, Math.min(region.names().size(), 100))
            .anyMatch(column -> liesApart(kinds, column));
  }

  /** Whether the gap between two kinds' values is wider than both their ranges together. */
  private static boolean liesApart(List<List<Row>> kinds, int column) {
    List<DoubleSummaryStatistics> ranges =
        kinds.stream()
            .map(rows -> Row.range(rows, column))
            .filter(range -> range.getMax() > range.getMin())
            .toList();
    return ranges.stream().anyMatch(low -> ranges.stream().anyMatch(high -> isApart(low, high)));
  }

  private static boolean isApart(DoubleSummaryStatistics low, DoubleSummaryStatistics high) {
    return high.getMin() - low.getMax()
        > high.getMax() - high.getMin() + low.getMax() - low.getMin();
  }
}
