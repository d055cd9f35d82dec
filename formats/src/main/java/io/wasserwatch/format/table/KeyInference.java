package io.wasserwatch.format.table;

import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.text.Vocabulary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the columns whose cells name a table's streams. */
record KeyInference(List<ColumnProfile> free, RowSample sample, boolean isDated) {

  /**
   * Chooses among the columns that have no role yet. A wide table's streams are named by their
   * columns alone, unless rows differ in their source.
   */
  static List<ColumnProfile> of(
      Set<String> known,
      List<ColumnProfile> free,
      RowSample sample,
      TimeColumns timing,
      TableShape shape) {
    KeyInference guess = new KeyInference(free, sample, timing.isDated());
    boolean isLong =
        shape == TableShape.CURVES
            || shape == TableShape.BATCHES
            || free.stream().anyMatch(c -> Vocabulary.namesValue(c.name));
    List<ColumnProfile> named = new ArrayList<>();
    for (ColumnProfile c : free) {
      if (known.contains(c.name)
          || (guess.namesSource(c)
              && (isLong
                  || !sample.isWhole()
                  || (sample.distinct(List.of(c)) > 1 && !c.hasOneStray(sample.rows()))))) {
        named.add(c);
      }
    }
    for (ColumnProfile c : free) {
      Set<String> changed = sample.restarts().get(c.name);
      if (changed != null && named.stream().noneMatch(key -> changed.contains(key.name))) {
        named.add(c);
      }
    }
    List<ColumnProfile> times =
        timing.columns().values().stream()
            .map(sample.columns()::get)
            .filter(Objects::nonNull)
            .toList();
    List<ColumnProfile> more =
        times.isEmpty() ? List.of() : guess.keysOfRepeatedTimes(times, named);
    // The order of a name's parts must not depend on the order of the columns.
    return Stream.concat(named.stream(), more.stream())
        .sorted(
            Comparator.comparing((ColumnProfile c) -> Vocabulary.namesQuantity(c.name))
                .thenComparing(c -> Vocabulary.key(c.name)))
        .toList();
  }

  private boolean namesSource(ColumnProfile column) {
    // Classes of rows come in runs, and sources take turns.
    boolean isId = column.name.equalsIgnoreCase("id");
    if (isId || Vocabulary.mayNameSource(column.name)) {
      return isDated
          && (column.isText() || (isId && column.isWhole()))
          && sample.repeats(column)
          && 3 * column.changes(sample.rows()) > sample.rows();
    }
    if (column.isEmpty() || !Vocabulary.namesSource(column.name)) {
      return false;
    }
    return column.isText()
        || column.name.equalsIgnoreCase("stream")
        || (column.isWhole()
            && sample.repeats(column)
            && free.stream().filter(c -> c.numbers() > 0).count() > 1);
  }

  /** Where rows share their times, the columns of text that tell them apart, if any do. */
  private List<ColumnProfile> keysOfRepeatedTimes(
      List<ColumnProfile> times, List<ColumnProfile> keys) {
    List<ColumnProfile> base = new ArrayList<>(times);
    base.addAll(keys);
    int given = base.size();
    List<ColumnProfile> candidates =
        free.stream()
            .filter(c -> c.isText() || (c.isWhole() && Vocabulary.namesIdentifier(c.name)))
            .filter(c -> !keys.contains(c) && sample.repeats(c))
            .limit(20)
            .toList();
    for (long distinct = sample.distinct(base); distinct < 0.9 * sample.rows(); ) {
      ColumnProfile best = null;
      long most = distinct + distinct / 4;
      for (ColumnProfile candidate : candidates) {
        long with = sample.distinct(Stream.concat(base.stream(), Stream.of(candidate)).toList());
        if (with > most) {
          best = candidate;
          most = with;
        }
      }
      if (best == null) {
        return List.of();
      }
      base.add(best);
      distinct = most;
    }
    return base.subList(given, base.size());
  }
}
