package io.wasserwatch.job.option;

import io.wasserwatch.job.option.parser.Values;

/** A length as the user wrote it: a duration in milliseconds, or a count. */
record Length(long amount, boolean isDuration) {
  private static final int MOST = 1_000_000_000;

  static Length parse(String text, int leastCount, String expected) {
    if (Values.isCount(text)) {
      return new Length(Values.whole(leastCount, MOST).apply(text), false);
    }
    try {
      return new Length(Values.positiveMillis(text), true);
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException("write " + expected, wrong);
    }
  }
}
