package io.wasserwatch.format.table;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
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
final class DateOrderInference {
  private static final int SAFE_LEAD = 200;

  private final List<Evidence> byOrder = Stream.of(DateOrder.values()).map(Evidence::new).toList();
  private @Nullable String doubtful;
  private boolean dotted;

  private DateOrderInference() {}

  /** Throws {@link AmbiguousDatesException} if the file cannot tell. */
  static DateOrder of(DataRows rows, TimeColumns timing) throws IOException {
    DateOrderInference vote = new DateOrderInference();
    List<String> names = List.of();
    int column = -1;
    for (Row row = rows.next(); row != null && !vote.isSafe(); row = rows.next()) {
      if (!rows.names().equals(names)) {
        names = rows.names();
        column = names.indexOf(timing.columns().get(TimeColumns.Part.STAMP));
        for (Evidence evidence : vote.byOrder) {
          evidence.clock = new RowTimeParser(timing.with(evidence.order, ZoneOffset.UTC), names);
        }
      }
      vote.count(row, column);
    }
    return vote.result();
  }

  private void count(Row row, int column) {
    byOrder.forEach(evidence -> evidence.count(row));
    if (doubtful == null) {
      DateTimeText stamp = DateTimeText.parse(row.cell(column));
      if (stamp != null && stamp.epochDay(DateOrder.DMY) != stamp.epochDay(DateOrder.MDY)) {
        doubtful = Quote.of(row.cell(column)) + " in line " + row.line();
        dotted = stamp.form() == DateTimeText.Form.SHORT_DOTTED;
      }
    }
  }

  private boolean isSafe() {
    long most = byOrder.stream().mapToLong(evidence -> evidence.possible).max().orElseThrow();
    return byOrder.stream().filter(evidence -> evidence.possible > most - SAFE_LEAD).count() == 1;
  }

  private DateOrder result() {
    Comparator<Evidence> merit =
        Comparator.<Evidence>comparingLong(evidence -> evidence.possible)
            .thenComparingLong(evidence -> evidence.midnights);
    Evidence best = Collections.max(byOrder, merit);
    List<DateOrder> equals =
        byOrder.stream()
            .filter(evidence -> merit.compare(evidence, best) == 0)
            .map(evidence -> evidence.order)
            .toList();
    if (doubtful != null
        && !dotted
        && equals.contains(DateOrder.DMY)
        && equals.contains(DateOrder.MDY)) {
      throw new AmbiguousDatesException(
          "no date shows whether the day or the month comes first, as in "
              + doubtful
              + "; give --date-order dmy or --date-order mdy");
    }
    return equals.get(0);
  }

  private static final class Evidence {
    private final DateOrder order;
    private @Nullable RowTimeParser clock;
    private long possible;
    private long midnights;
    private long last = Times.NONE;

    Evidence(DateOrder order) {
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
