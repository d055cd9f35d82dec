package io.wasserwatch.detect.joint;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.joint.RowAligner.AlignedRow;
import io.wasserwatch.detect.window.Span;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A device's window: a sample of its rows, with a column for each sensor that was there.
 *
 * @param step the window's place among the device's
 */
public record RowWindow(@Count long step, Span span, SortedMap<String, double[]> columns) {
  /**
   * Leaves out each sensor that is missing from over a third of the rows. Rows that still lack a
   * value are left out too, unless they are the majority; then the value from the row before stands
   * in.
   */
  static RowWindow of(long step, Span span, List<AlignedRow> rows) {
    Map<String, Integer> counts = new HashMap<>();
    rows.forEach(row -> row.values().keySet().forEach(name -> counts.merge(name, 1, Integer::sum)));
    counts.values().removeIf(count -> 3 * count < 2 * rows.size());
    List<AlignedRow> complete =
        rows.stream().filter(row -> row.values().keySet().containsAll(counts.keySet())).toList();
    List<AlignedRow> kept = 2 * complete.size() > rows.size() ? complete : rows;
    SortedMap<String, double[]> columns = new TreeMap<>();
    for (String name : counts.keySet()) {
      double held =
          kept.stream()
              .map(row -> row.values().get(name))
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow();
      double[] column = new double[kept.size()];
      for (int row = 0; row < column.length; row++) {
        held = kept.get(row).values().getOrDefault(name, held);
        column[row] = held;
      }
      columns.put(name, column);
    }
    return new RowWindow(step, span, columns);
  }

  boolean has(Collection<String> sensors) {
    return columns.keySet().containsAll(sensors);
  }

  double[] column(String sensor) {
    return requireNonNull(columns.get(sensor));
  }
}
