package io.wasserwatch.job.format;

import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.job.format.text.Numbers;
import io.wasserwatch.job.option.Glob;
import io.wasserwatch.job.option.Option;
import io.wasserwatch.job.option.Section;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.option.Values;

/** The options that say how input is read. */
public final class InputOptions {
  public static final Section SECTION = Section.of("Input");

  static final Option<java.time.ZoneId> TIME_ZONE =
      SECTION.value(
          "time-zone",
          "ZONE",
          "UTC",
          InputOptions::zone,
          "The zone of times that state none, such as `Europe/Berlin` or `+02:00`.");

  static final Option<String> MISSING =
      SECTION.repeatable(
          "missing",
          "MARKER",
          Values::text,
          "A further marker of a missing value, such as `-200`.");

  static final Option<Glob> INCLUDE =
      SECTION.repeatable(
          "include",
          "PATTERN",
          InputOptions::glob,
          "Read only streams whose name fits, such as `pump-*/pressure`.");

  static final Option<Glob> EXCLUDE =
      SECTION.repeatable(
          "exclude", "PATTERN", InputOptions::glob, "Leave out streams whose name fits.");

  public static final Option<Domain> DOMAIN =
      SECTION.optional(
          "domain",
          "FROM,TO",
          InputOptions::domain,
          "The range of x on which curves are compared. Without it, each curve's own range.");

  private InputOptions() {}

  /** The settings for files that are read beside the input, whose names no pattern filters. */
  public static Settings forAllStreams(Settings settings) {
    return settings.with(INCLUDE).with(EXCLUDE);
  }

  private static Glob glob(String text) {
    return new Glob(Values.text(text));
  }

  private static java.time.ZoneId zone(String text) {
    try {
      return java.time.ZoneId.of(text).normalized();
    } catch (java.time.DateTimeException unknown) {
      throw new IllegalArgumentException("write a zone such as Europe/Berlin, UTC or +02:00");
    }
  }

  private static Domain domain(String text) {
    String[] ends = text.split(",|:|\\.\\.", -1);
    double from = Numbers.parse(ends[0].strip());
    double to = ends.length == 2 ? Numbers.parse(ends[1].strip()) : Double.NaN;
    if (!(from < to && Math.max(-from, to) <= UnitFunction.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException("write two rising numbers, such as 0,100");
    }
    return new Domain(from, to);
  }

  /** The range of x that is mapped to [0, 1]. */
  public record Domain(double from, double to) {}
}
