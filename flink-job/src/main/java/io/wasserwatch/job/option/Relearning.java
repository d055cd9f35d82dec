package io.wasserwatch.job.option;

import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Times;
import java.time.ZoneOffset;

/**
 * An order to learn the baselines of some streams again. Its time makes it happen once, and at the
 * same window on every run, however long the option stays.
 */
record Relearning(Glob streams, long time) {
  static Relearning parse(String text) {
    int at = text.lastIndexOf('@');
    long time = at < 1 ? Times.NONE : Times.parse(text.substring(at + 1), null, ZoneOffset.UTC);
    if (time == Times.NONE) {
      throw new IllegalArgumentException(
          "write STREAMS@TIME, such as 'pump-7/*@2026-03-01T12:00:00Z'");
    }
    return new Relearning(new Glob(text.substring(0, at)), time);
  }

  /** Whether a baseline that began at the given time must give way at a window with this start. */
  boolean isDue(String stream, long start, long learningSince) {
    return learningSince < time && time <= start && streams.matches(stream);
  }
}
