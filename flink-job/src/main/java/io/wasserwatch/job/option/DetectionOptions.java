package io.wasserwatch.job.option;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Values;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The options that the detectors share. */
public final class DetectionOptions {
  public static final Section SECTION = Section.perStream("Detection");

  private static final List<Alert.Type> DETECTORS =
      List.of(
          Alert.Type.DRIFT,
          Alert.Type.NEAR_DUPLICATE,
          Alert.Type.OUTLIER,
          Alert.Type.SILENT,
          Alert.Type.JOINT);

  public static final Option<Set<Alert.Type>> DETECT =
      SECTION.value(
          "detect",
          "LIST",
          "drift,near-duplicate,silent",
          DetectionOptions::detectors,
          "The alerts to raise, with commas between: `drift`, `near-duplicate`, `outlier`, `silent`, `joint`.");
  public static final Option<DeviceNaming> DEVICE =
      SECTION.value(
          "device",
          "RULE",
          "auto",
          DeviceNaming::parse,
          "Which streams are one device, for joint drift and incidents: a regular expression whose first group or whole match is the device (`^[^.]+`), `=NAME` for one device, or `none`. `auto` is the name up to its last `/`, a Prometheus series' pod, instance or service, or a lone table whose columns name no device.");

  public static final Section METRIC_SECTION = Section.perStream("Distances");

  public static final Option<Metric> METRIC =
      METRIC_SECTION.value(
          "metric",
          "NAME",
          "w2",
          text -> Metric.wasserstein(order(text, "w", 1, "w1, w2 or one between, such as w1.5")),
          "The distance between distributions: `w1` to `w2`, such as `w1.5`.");

  public static final Option<Metric> CURVE_METRIC =
      METRIC_SECTION.value(
          "curve-metric",
          "NAME",
          "l2",
          text ->
              text.equalsIgnoreCase("cosine")
                  ? Metric.cosine()
                  : Metric.lp(order(text, "l", 0.5, "l0.5 to l2, such as l1, or cosine")),
          "The distance between curves: `l0.5` to `l2`, or `cosine`, which ignores their size.");

  private DetectionOptions() {}

  private static double order(String text, String letter, double least, String expected) {
    double p =
        text.matches("(?i)" + letter + "\\d(\\.\\d+)?") ? Double.parseDouble(text.substring(1)) : 0;
    if (p < least || p > 2) {
      throw new IllegalArgumentException("write " + expected);
    }
    return p;
  }

  private static Set<Alert.Type> detectors(String text) {
    return Stream.of(text.split(",", -1))
        .map(word -> Values.oneOf(DETECTORS, word.strip()))
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Alert.Type.class)));
  }
}
