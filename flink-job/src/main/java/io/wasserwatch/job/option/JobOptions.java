package io.wasserwatch.job.option;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;

/** Every option of the job, in the order of help and the docs. */
public final class JobOptions {
  public static final List<Section> SECTIONS =
      List.of(
          InputOptions.SECTION,
          WindowOptions.SECTION,
          DetectionOptions.SECTION,
          DetectionOptions.METRIC_SECTION,
          DriftOptions.SECTION,
          LimitOptions.SECTION,
          DriftOptions.FAULT_SECTION,
          MatchOptions.SECTION,
          MuteOptions.SECTION,
          FleetOptions.SECTION,
          LabelOptions.SECTION,
          KafkaOptions.BROKER_SECTION,
          KafkaOptions.SECTION,
          WindowOptions.TIME_SECTION,
          FlinkOptions.SECTION);

  /** The options that a running job can change. */
  public static final List<Section> DETECTION =
      List.of(
          DetectionOptions.SECTION,
          DetectionOptions.METRIC_SECTION,
          DriftOptions.SECTION,
          LimitOptions.SECTION,
          MatchOptions.SECTION,
          MuteOptions.SECTION,
          FleetOptions.SECTION,
          LabelOptions.SECTION);

  private JobOptions() {}

  public static boolean isForDetection(Settings.Entry entry) {
    return DETECTION.stream().anyMatch(section -> section.has(entry.key()));
  }

  /** Reads flags, and checks that they go together. */
  public static Settings parse(String[] flags) {
    Settings settings = Flags.parse(SECTIONS, flags);
    check(settings);
    return settings;
  }

  /** Refuses options that cannot work together. */
  public static void check(Settings settings) {
    Rules.check(settings);
    if (settings.get(KafkaOptions.CONTROL) && !KafkaOptions.isLive(settings)) {
      throw new UsageException("--control is for a live job, with --kafka and without --until-end");
    }
  }
}
