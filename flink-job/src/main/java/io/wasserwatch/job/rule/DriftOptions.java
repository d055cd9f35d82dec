package io.wasserwatch.job.rule;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.option.Option;
import io.wasserwatch.job.option.Section;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.option.Values;

/** The options of drift detection. */
public final class DriftOptions {
  public static final Section SECTION = Section.perStream("Drift");

  private static final int LEAST_WARM_UP = 2;

  static final Option<Length> WARM_UP =
      SECTION.value(
          "warm-up",
          "LENGTH",
          "8",
          text ->
              Length.parse(text, LEAST_WARM_UP, "a number of windows, or a duration such as 1d"),
          "The windows, or the duration, learned before a stream is judged.");

  static final Option<Integer> ACCEPT_AFTER =
      SECTION.value(
          "accept-after",
          "WINDOWS",
          "24",
          text ->
              text.equals("never") ? DriftRule.NEVER : Values.whole(2, 1_000_000_000).apply(text),
          "The windows after which a lasting change becomes normal; a stuck sensor never does. A"
              + " pattern that keeps coming back becomes normal too. `never` turns both off.");

  private DriftOptions() {}

  /** The warm-up in words. */
  public static String warmUp(Settings settings) {
    Length warmUp = settings.get(WARM_UP);
    return warmUp.isDuration() ? Values.duration(warmUp.amount()) : warmUp.amount() + " windows";
  }

  static DriftRule rule(Settings settings, Metric metric) {
    Length warmUp = settings.get(WARM_UP);
    return new DriftRule(
        metric,
        warmUp.isDuration() ? LEAST_WARM_UP : (int) warmUp.amount(),
        warmUp.isDuration() ? warmUp.amount() : 0,
        settings.get(ACCEPT_AFTER));
  }
}
