package io.wasserwatch.format.table;

import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.format.text.Vocabulary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds columns that name the sources of a table which is sorted by source: where such a column
 * first changes, time goes back. It follows the rows for as long as some column has not changed.
 */
final class Restarts {
  /** More than clocks go back in autumn, when a column of zones changes too. */
  private static final long HOUR = 3_600_000;

  private final List<String> names;
  private final RowTimeParser clock;
  private final List<Integer> unchanged = new ArrayList<>();
  private final Map<String, Set<String>> found = new LinkedHashMap<>();
  private final int[] timeColumns;
  private final Row first;
  private Row last;
  private boolean timesRepeat;

  Restarts(Row first, List<String> names, TimeColumns timing, Numbers numbers) {
    this.names = names;
    this.first = first;
    last = first;
    clock = new RowTimeParser(timing, names);
    timeColumns = timing.columns().values().stream().mapToInt(names::indexOf).toArray();
    for (int i = 0; i < names.size() && timeColumns.length > 0; i++) {
      if (CellType.of(first.cell(i), numbers) == CellType.TEXT
          || Vocabulary.namesIdentifier(names.get(i))) {
        unchanged.add(i);
      }
    }
  }

  boolean needsRows() {
    return !unchanged.isEmpty();
  }

  void add(Row row) {
    if (unchanged.isEmpty() || row.cells().size() != first.cells().size()) {
      return;
    }
    Row above = last;
    Predicate<Integer> changes = column -> !row.cell(column).equals(above.cell(column));
    List<Integer> changed = unchanged.stream().filter(changes).toList();
    unchanged.removeAll(changed);
    if (!changed.isEmpty() && goesBack(row)) {
      Stream<Integer> all = IntStream.range(0, names.size()).boxed().filter(changes);
      found.put(names.get(changed.get(0)), all.map(names::get).collect(Collectors.toSet()));
    }
    timesRepeat |= row.line() > first.line() && IntStream.of(timeColumns).noneMatch(changes::test);
    last = row;
  }

  private boolean goesBack(Row row) {
    long start = clock.time(first);
    long before = clock.time(last);
    long now = clock.time(row);
    if (start == Times.NONE || before == Times.NONE || now == Times.NONE || start == before) {
      return false;
    }
    long back = (before - now) * Long.signum(before - start);
    // A source that joins later shares a time with the first, which had each to itself.
    return back == 0
        ? !timesRepeat && row.line() - first.line() > 1_000
        : back > Math.min(HOUR, Math.abs(before - start) / 2);
  }

  /** The columns, each with all that changed in the same row. */
  Map<String, Set<String>> found() {
    return found;
  }
}
