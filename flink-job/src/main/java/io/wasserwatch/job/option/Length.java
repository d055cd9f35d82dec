package io.wasserwatch.job.option;

import io.wasserwatch.job.option.parser.Values;

/** A count of windows or samples, and a duration. Both must be reached, and either may be 0. */
record Length(int count, long millis) {
  private static final int MOST = 1_000_000_000;

  static Length parse(String text, int leastCount, String expected) {
    if (text.matches("\\d+")) {
      return new Length(Values.whole(leastCount, MOST).apply(text), 0);
    }
    try {
      return new Length(0, Values.positiveMillis(text));
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException("write " + expected, wrong);
    }
  }

  boolean isDuration() {
    return count == 0;
  }

  long amount() {
    return isDuration() ? millis : count;
  }
}
