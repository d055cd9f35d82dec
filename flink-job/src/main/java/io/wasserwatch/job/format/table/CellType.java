package io.wasserwatch.job.format.table;

import io.wasserwatch.job.format.text.Numbers;
import io.wasserwatch.job.format.text.Stamp;

/** What a cell holds, as far as it shows by itself. */
enum CellType {
  EMPTY,
  NUMBER,
  TIME,
  TEXT;

  static CellType of(String cell, Numbers numbers) {
    if (numbers.isMissing(cell) && Double.isNaN(Numbers.parse(cell))) {
      return EMPTY;
    } else if (!Double.isNaN(Decimal.either(cell))) {
      return NUMBER;
    } else if (Stamp.parse(cell) != null) {
      return TIME;
    }
    return Measure.split(cell) == null ? TEXT : NUMBER;
  }

  boolean isData() {
    return this == NUMBER || this == TIME;
  }
}
