package io.wasserwatch.job.option;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.List;

/**
 * Which steps of a job can serve several settings at once: those for which they give equal keys.
 */
public final class Trials {
  private Trials() {}

  /** All that reading and cutting go by. A stream with a limit is never recognised as a total. */
  public static List<?> sharedByWindows(Settings settings) {
    List<Settings.Entry> entries = new ArrayList<>(settings.entries());
    entries.removeIf(
        one -> DriftOptions.SECTION.has(one.key()) || LimitOptions.SECTION.has(one.key()));
    return List.of(entries, LimitOptions.limits(settings).isEmpty());
  }

  /** What the other detectors take from the drift options. */
  public static List<?> sharedAfterWindows(Settings settings) {
    return new Rules(settings)
            .any(own -> own.detects(Alert.Type.JOINT) || own.detects(Alert.Type.OUTLIER))
        ? settings.entries()
        : List.of(settings.get(DriftOptions.WARM_UP), settings.get(DriftOptions.ACCEPT_AFTER));
  }
}
