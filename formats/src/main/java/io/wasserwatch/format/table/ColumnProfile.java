package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the sampled rows show of one column. */
final class ColumnProfile {
  private static final int MOST_UNITS = 16;

  final String name;
  private final Set<String> units = new TreeSet<>();
  private int[] hashes = new int[0];
  private final BitSet numeric = new BitSet();
  private final BitSet textual = new BitSet();
  private int withUnit;
  private int pointOnly;
  private int commaOnly;
  private int withComma;
  private int fractions;
  private int steps;
  private int falls;
  private int rises;
  private int lists;

  /** The sizes, as powers of ten, of numbers such as 993, and of those such as 1.009 or 1,009. */
  private final DoubleSummaryStatistics unmarked = new DoubleSummaryStatistics();

  private final DoubleSummaryStatistics marked = new DoubleSummaryStatistics();

  /**
   * Of numbers with several commas: how many, and the summed gap between their first and last
   * group.
   */
  private int grouped;

  private double groupGaps;

  /** The column's one text; null before the first, and empty once there are several. */
  private @Nullable String word;

  private double last = Double.NaN;

  ColumnProfile(String name) {
    this.name = name;
  }

  void add(int row, String cell, Numbers numbers) {
    if (row >= hashes.length) {
      hashes = Arrays.copyOf(hashes, 2 * row + 1);
    }
    hashes[row] = cell.hashCode();
    if (cell.isEmpty() || addNumber(row, cell) || numbers.isMissing(cell)) {
      return;
    } else if (NumberStyle.list(cell) != null) {
      numeric.set(row);
      fractions++;
      lists++;
      return;
    }
    NumberStyle.Written written = NumberStyle.split(cell);
    if (written != null && units.size() < MOST_UNITS && addNumber(row, written.number())) {
      units.add(written.unit());
      withUnit++;
    } else {
      textual.set(row);
      word = word == null || word.equals(cell) ? cell : "";
    }
  }

  private boolean addNumber(int row, String cell) {
    double point = DecimalMark.POINT.parse(cell);
    // Only a point that three digits follow could also separate thousands.
    boolean onlyPoint =
        !Double.isNaN(point) && cell.indexOf('.') >= 0 && cell.indexOf('.') != cell.length() - 4;
    double comma = onlyPoint ? Double.NaN : DecimalMark.COMMA.parse(cell);
    double value = Double.isNaN(point) ? comma : point;
    if (Double.isNaN(value)) {
      return false;
    }
    numeric.set(row);
    pointOnly += Double.isNaN(comma) ? 1 : 0;
    commaOnly += Double.isNaN(point) ? 1 : 0;
    withComma += cell.indexOf(',') >= 0 ? 1 : 0;
    fractions += value == Math.rint(value) ? 0 : 1;
    steps += value == last + 1 ? 1 : 0;
    falls += value < last ? 1 : 0;
    rises += value > last ? 1 : 0;
    if (value != 0 && !Double.isNaN(point) && !Double.isNaN(comma)) {
      (point == comma ? unmarked : marked)
          .accept(Math.log10(Math.min(Math.abs(point), Math.abs(comma))));
    }
    if (cell.indexOf(',') != cell.lastIndexOf(',') && cell.matches("\\d{2,3}(,\\d{3}){2,}")) {
      grouped++;
      groupGaps +=
          Math.abs(
              Integer.parseInt(cell.substring(0, cell.indexOf(',')))
                  - Integer.parseInt(cell.substring(cell.lastIndexOf(',') + 1)));
    }
    last = value;
    return true;
  }

  int numbers() {
    return numeric.cardinality();
  }

  boolean isNumberAt(int row) {
    return numeric.get(row);
  }

  boolean isTextAt(int row) {
    return textual.get(row);
  }

  boolean isEmpty() {
    return numeric.isEmpty() && textual.isEmpty();
  }

  /** Words, or codes such as {@code 3A} and {@code 3B} that only look like numbers with units. */
  boolean isText() {
    return (textual.cardinality() > numbers() && marker().isEmpty())
        || (2 * withUnit > numbers() && unit().isEmpty())
        || isList();
  }

  /**
   * The last three digits of a large number are random. In a list of readings they are like the
   * first.
   */
  private boolean isList() {
    return grouped >= 5 && 2 * grouped > numbers() && groupGaps < 60.0 * grouped;
  }

  /**
   * The one word that stands in a tenth of the cells or more, among numbers that vary; else empty.
   */
  String marker() {
    int cells = textual.cardinality();
    return word != null && cells >= 5 && 9 * cells >= numbers() && numbers() >= 5 && falls > 0
        ? word
        : "";
  }

  /** Whether the numbers go up and down, as a duration's do and a clock's do not. */
  boolean goesBothWays() {
    return 5 * falls > numbers() && 5 * falls < 4 * numbers();
  }

  boolean holdsLists() {
    return 2 * lists > numbers();
  }

  boolean keepsRising() {
    return rises > 0.9 * (numbers() - 1) && numbers() > 2;
  }

  /** The rows whose cell differs from the one above. */
  long changes(int rows) {
    return IntStream.range(1, Math.min(rows, hashes.length))
        .filter(row -> hashes[row] != hashes[row - 1])
        .count();
  }

  /** Whether all cells but one are the same. */
  boolean hasOneStray(int rows) {
    return rows > 5
        && Arrays.stream(hashes, 0, Math.min(rows, hashes.length))
            .boxed()
            .collect(Collectors.groupingBy(hash -> hash, Collectors.counting()))
            .containsValue(rows - 1L);
  }

  boolean isWhole() {
    return !isText() && !isEmpty() && fractions == 0;
  }

  /** Whether nearly each number is one more than the last. */
  boolean counts() {
    return isWhole() && numbers() > 2 && steps >= 0.95 * (numbers() - 1);
  }

  /**
   * Positive if cells show a decimal comma, negative for a point, and zero if they show neither.
   */
  int commaEvidence() {
    // 1.009 beside 993 is nearer as a thousand than as one.
    boolean thousands =
        commaOnly + pointOnly == 0
            && marked.getCount() > 0
            && unmarked.getAverage() - marked.getAverage() > 1.5;
    return isText() ? 0 : thousands ? (withComma > 0 ? -1 : 1) : commaOnly - pointOnly;
  }

  /** Whether it has numbers that depend on the decimal mark. */
  boolean hasMarks() {
    return !isText() && marked.getCount() > 0;
  }

  boolean hasCommas() {
    return !isText() && withComma > 0;
  }

  /** The unit in the cells, or the base of several; empty if there is none to speak of. */
  String unit() {
    Set<String> bases = units.stream().map(NumberStyle::baseOf).collect(Collectors.toSet());
    if (bases.equals(Set.of("1")) && withUnit < numbers()) {
      return "1";
    } else if (2 * withUnit <= numbers() || bases.size() > 1) {
      return "";
    }
    return (units.size() == 1 ? units : bases).iterator().next();
  }

  /** For each row, a hash of its cells in this column and in those already hashed. */
  long[] hashedWith(long[] others) {
    long[] joined = new long[others.length];
    Arrays.setAll(joined, row -> mix(others[row], row < hashes.length ? hashes[row] : 0));
    return joined;
  }

  static long mix(long hash, int cell) {
    return (hash + cell) * 0x9E3779B97F4A7C15L;
  }

  static long distinct(long[] hashes) {
    long[] sorted = hashes.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .count();
  }
}
