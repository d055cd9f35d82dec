package io.wasserwatch.job.option;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The names and values that alerts carry, by which teams get their own notifications. */
public final class LabelOptions {
  public static final Section SECTION = Section.perStreamInFile("Labels");

  public static final Option<Map.Entry<String, String>> LABELS =
      SECTION.repeatable(
          "labels",
          "{NAME: VALUE}",
          LabelOptions::parse,
          "Names and values that alerts carry, such as `{team: pumps}`. A group or pattern adds its own, and an empty value removes one.");

  /** Alertmanager gets these from the alert itself. */
  private static final List<String> TAKEN =
      List.of("alertname", "id", "type", "stream", "group", "match", "severity", "incident");

  private static final int LONGEST = 200;

  private LabelOptions() {}

  /** An alert's labels. Unlike other options, those of the groups and patterns that fit add up. */
  static SortedMap<String, String> of(Alert alert, Settings settings) {
    BitSet scopes = settings.scopesOf(alert.stream(), alert.group());
    if (alert.type() == Alert.Type.JOINT) {
      // A pattern for all of a device's streams, such as pump-7/*, also fits the device.
      scopes.or(settings.scopesOf(alert.stream() + "/", alert.group()));
    }
    SortedMap<String, String> labels = new TreeMap<>();
    for (Settings layer : settings.layers(scopes)) {
      layer.all(LABELS).forEach(label -> labels.put(label.getKey(), label.getValue()));
    }
    labels.values().removeIf(String::isEmpty);
    return labels;
  }

  /** Reads {@code NAME=VALUE}. The name is one that Prometheus and Alertmanager take. */
  public static Map.Entry<String, String> parse(String text) {
    String[] parts = text.split("=", 2);
    if (parts.length < 2 || !parts[0].matches("(?!__)[A-Za-z_][A-Za-z0-9_]*")) {
      throw new IllegalArgumentException(
          "give a value, and a name of letters, digits and _ that begins with no digit, such as team");
    } else if (TAKEN.contains(parts[0])) {
      throw new IllegalArgumentException(
          "every alert has a label '" + parts[0] + "' of its own; choose another name");
    } else if (text.length() > LONGEST) {
      throw new IllegalArgumentException("a label has up to " + LONGEST + " characters");
    }
    return Map.entry(parts[0], parts[1]);
  }
}
