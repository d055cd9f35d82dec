package io.wasserwatch.job.format.table;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.job.format.text.DateOrder;
import io.wasserwatch.job.format.text.Quote;
import io.wasserwatch.job.format.text.Stamp;
import io.wasserwatch.job.format.text.Times;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles the order of day and month from a whole file. The order that makes the most dates
 * possible wins. Among equals, rows that run across midnight into the very next day decide.
 */
final class DateOrderVote {
  private static final int SAFE_LEAD = 200;

  private final List<Tally> tallies = Stream.of(DateOrder.values()).map(Tally::new).toList();
  private @Nullable String doubtful;
  private boolean dotted;

  private DateOrderVote() {}

  /** Throws {@link AmbiguousDates} if the file cannot tell. */
  static DateOrder of(Rows rows, Timing timing) throws IOException {
    DateOrderVote vote = new DateOrderVote();
    List<String> names = List.of();
    int column = -1;
    for (Row row = rows.next(); row != null && !vote.isSafe(); row = rows.next()) {
      if (!rows.names().equals(names)) {
        names = rows.names();
        column = names.indexOf(timing.columns().get(Timing.Part.STAMP));
        for (Tally tally : vote.tallies) {
          tally.clock =
              new RowClock(new Timing(timing.columns(), tally.order, ZoneOffset.UTC, 1), names);
        }
      }
      vote.count(row, column);
    }
    return vote.result();
  }

  private void count(Row row, int column) {
    tallies.forEach(tally -> tally.count(row));
    if (doubtful == null) {
      Stamp stamp = Stamp.parse(row.cell(column));
      if (stamp != null && stamp.epochDay(DateOrder.DMY) != stamp.epochDay(DateOrder.MDY)) {
        doubtful = Quote.of(row.cell(column)) + " in line " + row.line();
        dotted = stamp.form() == Stamp.Form.SHORT_DOTTED;
      }
    }
  }

  private boolean isSafe() {
    long most = tallies.stream().mapToLong(tally -> tally.possible).max().orElseThrow();
    return tallies.stream().filter(tally -> tally.possible > most - SAFE_LEAD).count() == 1;
  }

  private DateOrder result() {
    Comparator<Tally> merit =
        Comparator.<Tally>comparingLong(tally -> tally.possible)
            .thenComparingLong(tally -> tally.midnights);
    Tally best = Collections.max(tallies, merit);
    List<DateOrder> equals =
        tallies.stream()
            .filter(tally -> merit.compare(tally, best) == 0)
            .map(tally -> tally.order)
            .toList();
    if (doubtful != null
        && !dotted
        && equals.contains(DateOrder.DMY)
        && equals.contains(DateOrder.MDY)) {
      throw new AmbiguousDates(
          "no date shows whether the day or the month comes first, as in "
              + doubtful
              + "; give --date-order dmy or --date-order mdy");
    }
    return equals.get(0);
  }

  private static final class Tally {
    private final DateOrder order;
    private @Nullable RowClock clock;
    private long possible;
    private long midnights;
    private long last = Times.NONE;

    Tally(DateOrder order) {
      this.order = order;
    }

    void count(Row row) {
      long time = requireNonNull(clock).time(row);
      if (time != Times.NONE) {
        possible++;
        boolean nextDay =
            last != Times.NONE && Math.floorDiv(time, Times.DAY) != Math.floorDiv(last, Times.DAY);
        midnights += nextDay && Math.abs(time - last) < Times.DAY ? 1 : 0;
        last = time;
      }
    }
  }
}
