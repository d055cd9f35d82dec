package io.wasserwatch.job.format;

import io.wasserwatch.job.option.Option;
import io.wasserwatch.job.option.Section;
import io.wasserwatch.job.option.Values;

/** The options that say how input is read. */
public final class InputOptions {
  public static final Section SECTION = Section.of("Input");

  static final Option<String> MISSING =
      SECTION.repeatable(
          "missing",
          "MARKER",
          Values::text,
          "A further marker of a missing value, such as `-200`.");

  private InputOptions() {}
}
