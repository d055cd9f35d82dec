package io.wasserwatch.job.option;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.option.parser.Settings;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Finds an alert's labels. Unlike other options, those of the groups and patterns that fit add up.
 */
final class AlertLabels {
  private final Settings settings;
  private final List<Map.Entry<String, String>> ofAll;

  /** In the order of {@link Settings#scopesOf}. */
  private final List<List<Map.Entry<String, String>>> byScope;

  AlertLabels(Settings settings) {
    this.settings = settings;
    ofAll = settings.all(LabelOptions.LABELS);
    byScope =
        settings.with(LabelOptions.LABELS).variants().stream()
            .skip(1)
            .map(scope -> scope.all(LabelOptions.LABELS))
            .toList();
  }

  SortedMap<String, String> of(Alert alert) {
    BitSet scopes = settings.scopesOf(alert.stream(), alert.group());
    if (alert.type() == Alert.Type.JOINT) {
      // A pattern for all of a device's streams, such as pump-7/*, also fits the device.
      scopes.or(settings.scopesOf(alert.stream() + "/", alert.group()));
    }
    SortedMap<String, String> labels = new TreeMap<>();
    Stream.concat(ofAll.stream(), scopes.stream().mapToObj(byScope::get).flatMap(List::stream))
        .forEach(label -> labels.put(label.getKey(), label.getValue()));
    labels.values().removeIf(String::isEmpty);
    return labels;
  }
}
