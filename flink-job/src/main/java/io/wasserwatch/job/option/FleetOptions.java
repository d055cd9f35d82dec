package io.wasserwatch.job.option;

import io.wasserwatch.detect.copy.CopyHash;
import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.silence.SilenceRule;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;

/** The options of silence and replays. */
public final class FleetOptions {
  public static final Section SECTION = Section.perStream("Silence and replays");

  /** The gaps that are learned, however short the warm-up. */
  private static final int LEAST_LEARNED = 6;

  static final Option<Long> SILENT_AFTER =
      SECTION.optional(
          "silent-after",
          "DURATION",
          Values::positiveMillis,
          "The time without data after which a stream is silent, at any hour. Default: learned from its gaps.");

  public static final Option<Boolean> REPLAYS =
      SECTION.toggle(
          "replays",
          "Also alert when a stream repeats its own past, or that of another in its group.");

  public static final Option<Length> LOOK_BACK =
      SECTION.value(
          "look-back",
          "LENGTH",
          "256",
          text -> Length.parse(text, 1, "a number of windows, or a duration such as 1d"),
          "The duration, or the windows, that `--replays` keeps.");

  private FleetOptions() {}

  static SilenceRule silence(Settings settings) {
    Length warmUp = settings.get(DriftOptions.WARM_UP);
    return new SilenceRule(
        settings.find(SILENT_AFTER).orElse(SilenceRule.LEARNED),
        Math.max(LEAST_LEARNED, warmUp.count()),
        warmUp.millis(),
        settings.get(DriftOptions.ACCEPT_AFTER).count() != DriftRule.NEVER,
        WindowOptions.tolerance(settings));
  }

  static CopyRule copies(
      Settings settings, CopyHash hash, MatchRule match, boolean findsNearDuplicates) {
    Length back = settings.get(REPLAYS) ? settings.get(LOOK_BACK) : new Length(0, 0);
    return new CopyRule(
        hash,
        match.metric(),
        findsNearDuplicates,
        match.confirm(),
        match.horizon(),
        back.count(),
        back.millis(),
        match.mutes(),
        settings.get(DetectionOptions.DEVICE)::deviceOf);
  }
}
