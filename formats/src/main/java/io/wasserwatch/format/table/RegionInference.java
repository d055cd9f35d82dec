package io.wasserwatch.format.table;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Vocabulary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the header and the data from titles, units and annotations, in a file's first rows. */
final class RegionInference {
  private static final int TYPED_ROWS = 40;
  private static final int TYPED_COLUMNS = 300;

  private final List<Row> rows;
  private final Numbers numbers;
  private final int width;
  private final List<CellType> types;

  private RegionInference(List<Row> rows, Numbers numbers) {
    this.rows = rows;
    this.numbers = numbers;
    List<Row> withData =
        rows.stream().filter(row -> !row.startsAsComment() && hasData(row)).toList();
    List<Row> late =
        withData.subList(
            Math.max(withData.size() / 2, withData.size() - TYPED_ROWS), withData.size());
    // However many settings stand above, a table ends in rows of numbers, and prose does not.
    long from = late.size() < 5 ? 0 : late.get(0).line();
    long telling = rows.stream().filter(row -> row.line() >= from && !endsEmpty(row)).count();
    if (withData.isEmpty() || 4L * (from == 0 ? withData : late).size() < telling - 4) {
      throw new RunException("no rows of numbers; give a table with data, JSON or line protocol");
    }
    width = commonest(late.stream().<Integer>map(row -> row.cells().size()));
    types =
        IntStream.range(0, Math.min(width, TYPED_COLUMNS)).mapToObj(i -> typeOf(late, i)).toList();
  }

  /** Takes the first rows that are not blank. */
  static TableRegion of(List<Row> rows, char delimiter, InputSettings settings) {
    return new RegionInference(rows, settings.numbers()).region(delimiter, settings.header());
  }

  private TableRegion region(char delimiter, @Nullable Integer headerLine) {
    int first = 0;
    while (first < rows.size() - 1
        && (!isData(rows.get(first))
            || (headerLine != null && rows.get(first).line() <= headerLine))) {
      first++;
    }
    first = headerLine == null ? belowBanner(first) : first;
    int header = headerLine == null ? bestHeader(first, delimiter) : rowAt(headerLine);
    if (header < 0 && headerLine == null && isNumericHeader(first)) {
      header = first++;
    }
    // A first row with a broken cell is data all the same, and must become a dead letter.
    while (header >= 0 && first - 1 > header && isBrokenData(rows.get(first - 1))) {
      first--;
    }
    while (header < 0 && first > 0 && isTimedData(rows.get(first - 1))) {
      first--;
    }
    Set<List<String>> preamble =
        rows.subList(0, first).stream().map(Row::cells).collect(Collectors.toUnmodifiableSet());
    List<String> names = header < 0 ? List.of() : namesIn(rows.get(header), rows.get(first));
    return new TableRegion(
        delimiter,
        TableRegion.namesOf(names, width),
        header >= 0 && header + 1 < first && isUnits(header + 1)
            ? rows.get(header + 1).cells()
            : List.of(),
        header < 0 ? 0 : rows.get(header).line(),
        rows.get(first).line(),
        preamble);
  }

  /**
   * Settings above a table may look like data. Where they are mostly not, the data begins below the
   * next row of new names.
   */
  private int belowBanner(int first) {
    int data = 0;
    for (int i = first; i < Math.min(rows.size() - 2, first + TYPED_ROWS); i++) {
      Row row = rows.get(i);
      if (isNames(row)
          && 2 * data <= i
          && isData(rows.get(i + 1))
          && rows.subList(0, i).stream()
              .noneMatch(above -> isNames(above) && above.cell(0).equals(row.cell(0)))) {
        return i + 1;
      }
      data += isData(row) ? 1 : 0;
    }
    return first;
  }

  private boolean isNames(Row row) {
    return width > 1
        && row.filledWidth() >= width
        && !row.startsAsComment()
        && IntStream.range(0, types.size())
            .allMatch(
                i ->
                    typeAt(row, i) == CellType.TEXT
                        || (typeAt(row, i) == CellType.EMPTY && types.get(i) == CellType.EMPTY));
  }

  /** Whether the row is mostly units, below one that may name their columns. */
  private boolean isUnits(int row) {
    List<String> filled =
        rows.get(row).cells().stream()
            .limit(TYPED_COLUMNS)
            .filter(cell -> !cell.isEmpty())
            .toList();
    return row > 0
        && rows.get(row - 1).filledWidth() >= rows.get(row).filledWidth()
        && 2 * filled.stream().filter(Vocabulary::isUnit).count() >= filled.size();
  }

  private int rowAt(int line) {
    int row = rows.stream().map(Row::line).toList().indexOf((long) line);
    if (row < 0 && line > 0) {
      throw new RunException("line " + line + " holds no header; correct --header");
    }
    return row;
  }

  private List<String> namesIn(Row header, Row data) {
    List<String> names = new ArrayList<>(header.cells());
    if (header.startsAsComment()) {
      names.set(0, names.get(0).substring(1).strip());
    } else if (names.size() == width + 1 && header.cell(0).equals("#")) {
      names.remove(0);
    }
    // R writes no name above its row numbers.
    if (names.size() == width - 1 && data.filledWidth() == width && data.cell(0).equals("1")) {
      names.add(0, "");
    }
    return names;
  }

  /** Whether the last of several cells is missing, so that the row may just lack its values. */
  private boolean endsEmpty(Row row) {
    int last = row.cells().size() - 1;
    return last > 0 && typeAt(row, last) == CellType.EMPTY;
  }

  /** Whether the row has its time, and each other cell is missing or fits its column. */
  private boolean isTimedData(Row row) {
    return row.cells().size() == width
        && count(row, CellType.TIME, CellType.TIME) > 0
        && IntStream.range(0, types.size())
            .allMatch(i -> typeAt(row, i) == CellType.EMPTY || typeAt(row, i) == types.get(i));
  }

  private boolean hasData(Row row) {
    return row.cells().stream()
        .limit(TYPED_COLUMNS)
        .anyMatch(cell -> CellType.of(cell, numbers).isData());
  }

  private CellType typeOf(List<Row> body, int column) {
    List<CellType> seen =
        body.stream()
            .map(row -> typeAt(row, column))
            .filter(type -> type != CellType.EMPTY)
            .toList();
    return seen.isEmpty() ? CellType.EMPTY : commonest(seen.stream());
  }

  private CellType typeAt(Row row, int column) {
    return CellType.of(row.cell(column), numbers);
  }

  /** Of values that are as common, the greatest. */
  private static <T extends Comparable<T>> T commonest(Stream<T> values) {
    Map<T, Long> counts =
        values.collect(Collectors.groupingBy(value -> value, Collectors.counting()));
    return Collections.max(
            counts.entrySet(),
            Map.Entry.<T, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .getKey();
  }

  private long count(Row row, CellType usual, CellType found) {
    return IntStream.range(0, types.size())
        .filter(i -> types.get(i) == usual && typeAt(row, i) == found)
        .count();
  }

  private boolean isData(Row row) {
    long numeric = count(row, CellType.NUMBER, CellType.NUMBER);
    if (row.isAnnotation() || (row.startsAsComment() && row.cells().size() != width)) {
      return false;
    } else if (types.contains(CellType.TIME)) {
      boolean label = row.cells().size() < width && numeric == 0 && row.filledWidth() <= 2;
      return typeAt(row, types.indexOf(CellType.TIME)) == CellType.TIME
          && !label
          && (row.filledWidth() > 1 || width == 1)
          && !row.cell(0).endsWith(":");
    }
    return 2 * row.cells().size() > width
        && numeric > count(row, CellType.NUMBER, CellType.TEXT)
        && typeAt(row, types.indexOf(CellType.NUMBER)) != CellType.TEXT
        && IntStream.range(0, types.size())
            .noneMatch(i -> types.get(i) == CellType.TEXT && Vocabulary.namesSource(row.cell(i)));
  }

  private boolean isBrokenData(Row row) {
    long data =
        count(row, CellType.NUMBER, CellType.NUMBER) + count(row, CellType.TIME, CellType.TIME);
    return row.fault() != Row.Fault.NONE || (data > 0 && !row.startsAsComment());
  }

  /** The row above the data that names the most of its columns, or −1. Of equals, the nearer. */
  private int bestHeader(int firstData, char delimiter) {
    int best = -1;
    double bestScore = Double.MIN_VALUE;
    for (int i = 0; i < firstData; i++) {
      Row row = rows.get(i);
      // Numbers and dates are names only right above the data or its units.
      boolean inPlace = i + 1 == firstData || isUnits(i + 1);
      // Numbers between two rows of names part settings from the header.
      boolean isSetting =
          rows.subList(i + 1, firstData).stream()
              .dropWhile(below -> !hasData(below))
              .anyMatch(this::isNames);
      boolean isProse = delimiter == ' ' && row.filledWidth() > width;
      double score =
          headerScore(row, inPlace) * (isUnits(i) ? 0.1 : isSetting ? 0.3 : isProse ? 0.8 : 1);
      if (score >= bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private double headerScore(Row row, boolean inPlace) {
    if (row.isAnnotation()
        || isTimedData(row)
        || 2 * row.cells().size() <= width
        || (row.startsAsComment() && row.cells().size() != width)) {
      return 0;
    }
    double score = 0;
    int words = 0;
    boolean namesTime = false;
    Set<String> seen = new HashSet<>(Set.of(""));
    for (int i = 0; i < types.size(); i++) {
      String cell = row.cell(i);
      if (seen.add(cell)) {
        boolean isName = !typeAt(row, i).isData() && !cell.endsWith(":");
        score += (isName ? 1 : 0.25) * (types.get(i) == CellType.EMPTY ? 0.1 : 1);
        words += cell.chars().anyMatch(Character::isLetter) ? 1 : 0;
        namesTime |= isName && types.get(i).isData() && Vocabulary.timeRank(cell) > 0;
      }
    }
    return inPlace || namesTime || 2 * words > types.size()
        ? score * (namesTime ? 2 : 1) * (row.startsAsComment() ? 0.8 : 1)
        : 0;
  }

  /** Whether the first row of numbers holds names, such as sensors' numbers or wavelengths. */
  private boolean isNumericHeader(int first) {
    Row row = rows.get(first);
    List<Row> body = rows.subList(first + 1, Math.min(rows.size(), first + 1 + TYPED_ROWS));
    if (width < 2
        || body.size() < 5
        || types.contains(CellType.TIME)
        || Set.copyOf(row.cells()).size() < width) {
      return false;
    }
    int counting = 0;
    int apart = 0;
    for (int i = 0; i < types.size(); i++) {
      DoubleSummaryStatistics values = Row.range(body, i);
      double name = DecimalMark.either(row.cell(i));
      double range = values.getMax() - values.getMin();
      boolean far = name > values.getMax() + 3 * range || name < values.getMin() - 3 * range;
      apart += far && values.getCount() > 0 ? 1 : 0;
      counting += row.cell(i).equals(Integer.toString(i)) ? 1 : 0;
    }
    boolean fractions = body.stream().anyMatch(other -> other.cell(width - 1).contains("."));
    return (counting == types.size() && fractions) || (width > 2 && apart >= 0.9 * types.size());
  }
}
