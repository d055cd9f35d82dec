package io.wasserwatch.job.option;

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
          DriftOptions.FAULT_SECTION,
          MatchOptions.SECTION,
          MuteOptions.SECTION,
          FleetOptions.SECTION,
          KafkaOptions.BROKER_SECTION,
          KafkaOptions.SECTION,
          WindowOptions.TIME_SECTION,
          FlinkOptions.SECTION);

  private JobOptions() {}

  /** Reads flags, and checks that they go together. */
  public static Settings parse(String[] flags) {
    Settings settings = Flags.parse(SECTIONS, flags);
    Rules.check(settings);
    return settings;
  }
}
