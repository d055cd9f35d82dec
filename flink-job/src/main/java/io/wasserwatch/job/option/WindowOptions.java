package io.wasserwatch.job.option;

import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.util.Optional;

/** The options that say how streams are cut into windows, and how long those wait. */
public final class WindowOptions {
  public static final Section SECTION = Section.perStream("Windows");
  public static final Section TIME_SECTION = Section.of("Time and room on a live topic");

  private static final String AUTO = "auto";
  private static final String RECORD = "record";
  private static final int MOST_OVERLAP = 1_000;

  public static final Option<String> WINDOW =
      SECTION.value(
          "window",
          "LENGTH",
          AUTO,
          WindowOptions::window,
          "A duration (`1m`, aligned to the epoch), a number of samples (`200`) or `record`. `auto` is one batch, or about a dozen readings and at least `1m`. A curve is always its own window.");

  static final Option<Length> SLIDE =
      SECTION.optional(
          "slide",
          "LENGTH",
          text -> Length.parse(text, 1, "a duration such as 10s, or a number of samples"),
          "The step between overlapping windows. It must divide the window.");

  static final Option<Long> FORGET_AFTER =
      SECTION.value(
          "forget-after",
          "DURATION",
          "90d",
          Values::positiveMillis,
          "A live stream with no data for this long loses its state, and its alerts expire.");

  public static final Option<Long> LATENESS =
      TIME_SECTION.value(
          "lateness",
          "DURATION",
          "10s",
          Values::millis,
          "The disorder that is tolerated within a stream.");

  static final Option<Long> IDLE =
      TIME_SECTION.value(
          "idle",
          "DURATION",
          "30s",
          Values::millis,
          "The further wait before a quiet stream's window closes.");

  public static final Option<Integer> MAX_STREAMS =
      TIME_SECTION.optional(
          "max-streams",
          "N",
          Values.whole(1, Integer.MAX_VALUE),
          "The most streams that the job holds. Default: as many as fit in its heap, or under RocksDB on its disk.");

  private WindowOptions() {}

  public static TimeTolerance tolerance(Settings settings) {
    return new TimeTolerance(settings.get(LATENESS), settings.get(IDLE));
  }

  /** The window that the settings fix. Empty for {@code auto}. */
  static Optional<WindowSpec> fixed(Settings settings) {
    String window = settings.get(WINDOW);
    Optional<Length> slide = settings.find(SLIDE);
    if (window.equals(AUTO) || window.equals(RECORD)) {
      if (slide.isPresent()) {
        throw new UsageException(
            "--slide needs a --window that is a duration or a number of samples");
      }
      return window.equals(AUTO) ? Optional.empty() : Optional.of(WindowSpec.RECORD);
    }
    Length length = length(window);
    Length step = slide.orElse(length);
    if (step.isDuration() != length.isDuration()) {
      throw new UsageException(
          "--slide and --window must both be durations, or both numbers of samples");
    }
    if (length.amount() % step.amount() != 0 || length.amount() / step.amount() > MOST_OVERLAP) {
      throw new UsageException(
          "--slide must divide --window %s into at most %s equal steps"
              .formatted(window, MOST_OVERLAP));
    }
    WindowSpec.Unit unit = length.isDuration() ? WindowSpec.Unit.TIME : WindowSpec.Unit.COUNT;
    return Optional.of(new WindowSpec(unit, length.amount(), step.amount()));
  }

  private static String window(String text) {
    if (!text.equals(AUTO) && !text.equals(RECORD)) {
      length(text);
    }
    return text;
  }

  private static Length length(String text) {
    return Length.parse(text, 1, "a duration such as 1m, a number of samples, record or auto");
  }
}
