package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.format.text.Vocabulary;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A column that may hold the time or a part of it.
 *
 * @param rank that of its name, by {@link Vocabulary#timeRank}
 * @param leads whether it is the first that is not empty
 * @param startsEmpty whether the first row has nothing in it
 * @param cells its first few that are not missing
 */
record TimeCandidate(
    String name, int rank, boolean leads, boolean startsEmpty, List<String> cells) {
  private boolean mostly(Predicate<String> fits) {
    int misfits = 0;
    for (int i = 0; i < cells.size() && 3 * misfits <= cells.size(); i++) {
      misfits += fits.test(cells.get(i)) ? 0 : 1;
    }
    return 3 * misfits <= cells.size();
  }

  boolean isNumeric() {
    return isWithin(-Double.MAX_VALUE, Double.MAX_VALUE);
  }

  boolean isWithin(double least, double most) {
    return mostly(cell -> DecimalMark.either(cell) >= least && DecimalMark.either(cell) <= most);
  }

  boolean isWholeWithin(int least, int most) {
    return cells.stream()
        .mapToDouble(Numbers::parse)
        .allMatch(x -> x >= least && x <= most && x == Math.rint(x));
  }

  /** Digits alone, as in 20240310, are a date only under a name that says so. */
  boolean isDate() {
    boolean dottedClock = Vocabulary.key(name).equals("time") && !leads && isClock();
    return (rank > 0 || !isNumeric())
        && !dottedClock
        && mostly(
            cell -> {
              DateTimeText stamp = DateTimeText.parse(cell);
              return stamp != null && stamp.isPossible();
            });
  }

  /** A date whose every time is midnight has none. */
  boolean hasClock() {
    return cells.stream()
        .map(DateTimeText::parse)
        .anyMatch(stamp -> stamp != null && stamp.clock() > 0);
  }

  boolean isClock() {
    return (rank > 1 || !isNumeric())
        && mostly(
            cell -> {
              DateTimeText stamp = DateTimeText.withClock(cell);
              return stamp != null && !stamp.hasDate() && Double.isNaN(Numbers.parse(cell));
            });
  }

  /** Under a name that says nothing, numbers must rise and lie between 2001 and 2039. */
  boolean isEpoch() {
    if (rank > 0) {
      // Up to 2100: later ones are in some other unit.
      return isWithin(1e8, 1e19)
          && !isDate()
          && mostly(cell -> Times.ofEpoch(DecimalMark.either(cell)) < 4.1e12);
    }
    return leads && rises() && mostly(cell -> Times.isRecent(Times.ofEpoch(cell)));
  }

  /** From 1982 to 2064, unless the name gives a unit. */
  boolean isSerial() {
    return (rank == 3 || (rank == 0 && leads && Vocabulary.mayNameTime(name)))
        && isWithin(30_000, 60_000)
        && (rank == 3 || rises())
        && (!name.matches("(?i)time|millis|elapsed|t|dt|clock")
            || cells.stream().anyMatch(cell -> cell.matches(".*[.,]\\d{4,}")));
  }

  /** A column {@code t} is as often a temperature. */
  boolean isElapsed(String withUnit) {
    boolean inSeconds =
        withUnit.matches(
            "(?i)(t|secs?|seconds?)\\b.*|(.* )?[(\\[]?([mµun]?s|secs?|seconds?)\\b[)\\]]?");
    return (rank > 1 || (leads && inSeconds && rises())) && isNumeric();
  }

  /** Whether it counts cycles: up by one, or back to the start for the next unit under test. */
  boolean isCycle() {
    double[] values = cells.stream().mapToDouble(DecimalMark::either).toArray();
    return Vocabulary.namesCycle(name)
        && isNumeric()
        && 5 * IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count()
            < values.length;
  }

  private boolean rises() {
    double[] values = cells.stream().mapToDouble(DecimalMark::either).toArray();
    return values[values.length - 1] > values[0]
        && IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1]);
  }
}
