package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Times;

/** What a cell holds, as far as it shows by itself. */
enum CellType {
  EMPTY,
  NUMBER,
  TIME,
  TEXT;

  static CellType of(String cell, Numbers numbers) {
    if (numbers.isMissing(cell) && Double.isNaN(Numbers.parse(cell))) {
      return EMPTY;
    } else if (!Double.isNaN(DecimalMark.either(cell))) {
      return NUMBER;
    } else if (DateTimeText.parse(cell) != null) {
      return TIME;
    }
    return NumberStyle.split(cell) == null && NumberStyle.list(cell) == null ? TEXT : NUMBER;
  }

  /** Whether the cell is a date, a time of day, or an epoch number between 2001 and 2039. */
  static boolean showsTime(String cell) {
    if (Double.isNaN(DecimalMark.either(cell))) {
      return DateTimeText.parse(cell) != null;
    }
    return Times.isRecent(Times.ofEpoch(cell));
  }

  boolean isData() {
    return this == NUMBER || this == TIME;
  }
}
