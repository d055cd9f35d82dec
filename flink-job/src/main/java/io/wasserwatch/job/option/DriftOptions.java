package io.wasserwatch.job.option;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.nio.file.Path;
import java.time.Duration;

/** The options of drift detection. */
public final class DriftOptions {
  public static final Section SECTION = Section.perStream("Drift");

  private static final int LEAST_WINDOWS = 2;

  static final Option<Length> WARM_UP =
      SECTION.value(
          "warm-up",
          "LENGTH",
          "8",
          text ->
              Length.parse(text, LEAST_WINDOWS, "a number of windows, or a duration such as 1d"),
          "The windows, or the duration, learned before a stream is judged.");

  static final Option<Length> ACCEPT_AFTER =
      SECTION.value(
          "accept-after",
          "LENGTH",
          "auto",
          DriftOptions::acceptance,
          "The windows, or the duration, after which a lasting change becomes normal; a stuck sensor never does. `auto` is 24 windows and at least a day, unless the change is critical or still grows. `never` keeps the first normal windows as the standard.");

  static final Option<Sensitivity> SENSITIVITY =
      SECTION.value(
          "sensitivity",
          "LEVEL",
          "medium",
          Values.word(Sensitivity.class),
          "`low` for fewer false alarms, `high` for smaller changes, or `medium`.");

  static final Option<Double> MIN_CHANGE =
      SECTION.optional(
          "min-change",
          "DISTANCE",
          text -> text.equals("0") ? 0 : distance(text),
          "A change up to this size, in the data's units, is never drift.");

  static final Option<Double> THRESHOLD =
      SECTION.optional(
          "drift-threshold",
          "DISTANCE",
          DriftOptions::distance,
          "A fixed threshold in the data's units, whatever `--sensitivity` says.");

  public static final Section FAULT_SECTION = Section.of("Known faults and history");

  public static final Option<Path> REFERENCES =
      FAULT_SECTION.repeatable(
          "references",
          "FILE",
          Values::path,
          "Examples of known faults, with the fault's name as the stream. A drift alert says which it resembles.");

  public static final Option<Path> LEARN_FROM =
      FAULT_SECTION.repeatable(
          "learn-from",
          "FILE",
          Values::path,
          "A file or folder of history, which a stream or device without state learns first. It raises no alerts.");

  static final Option<Relearning> RELEARN =
      SECTION.repeatable(
          "relearn",
          "STREAMS@TIME",
          Relearning::parse,
          "Streams that learn a new baseline from that time on, as in `pump-7/*@2026-03-01T12:00:00Z`.");

  private DriftOptions() {}

  private static Length acceptance(String text) {
    return switch (text) {
      case "auto" -> new Length(DriftRule.USUAL_WINDOWS, Duration.ofDays(1).toMillis());
      case "never" -> new Length(DriftRule.NEVER, 0);
      default ->
          Length.parse(
              text, LEAST_WINDOWS, "a number of windows, a duration such as 6h, auto or never");
    };
  }

  private static double distance(String text) {
    double distance = Values.number(text);
    if (distance <= 0 || distance > UnitFunction.MAX_MAGNITUDE) {
      throw new IllegalArgumentException(
          "write a distance above 0 in the data's units, such as 0.5");
    }
    return distance;
  }

  /** The warm-up in words. */
  public static String warmUp(Settings settings) {
    Length warmUp = settings.get(WARM_UP);
    return warmUp.isDuration() ? Values.duration(warmUp.amount()) : warmUp.amount() + " windows";
  }

  static DriftRule rule(Settings settings, Metric metric) {
    Length warmUp = settings.get(WARM_UP);
    Length acceptance = settings.get(ACCEPT_AFTER);
    return new DriftRule(
        metric,
        Math.max(LEAST_WINDOWS, warmUp.count()),
        warmUp.millis(),
        Math.max(LEAST_WINDOWS, acceptance.count()),
        acceptance.millis(),
        settings.get(SENSITIVITY),
        settings.find(MIN_CHANGE).orElse(0.0),
        settings.find(THRESHOLD).orElse(DriftRule.LEARNED),
        settings.get(LimitOptions.DIRECTION));
  }
}
