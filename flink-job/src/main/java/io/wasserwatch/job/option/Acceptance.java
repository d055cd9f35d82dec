package io.wasserwatch.job.option;

import io.wasserwatch.detect.drift.DriftRule;
import java.time.Duration;

/** How long a change must last to become normal. Both the windows and the time must be reached. */
record Acceptance(int windows, long millis) {
  private static final int LEAST_WINDOWS = 2;

  private static final Acceptance AUTO =
      new Acceptance(DriftRule.USUAL_WINDOWS, Duration.ofDays(1).toMillis());
  static final Acceptance NEVER = new Acceptance(DriftRule.NEVER, 0);

  static Acceptance parse(String text) {
    return switch (text) {
      case "auto" -> AUTO;
      case "never" -> NEVER;
      default -> {
        Length length =
            Length.parse(
                text, LEAST_WINDOWS, "a number of windows, a duration such as 6h, auto or never");
        yield length.isDuration()
            ? new Acceptance(LEAST_WINDOWS, length.amount())
            : new Acceptance((int) length.amount(), 0);
      }
    };
  }
}
