package io.wasserwatch.detect.incident;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Predicate;

/**
 * How alerts meet labelled incidents. An incident is found by an alert on one of its streams that
 * fires at or after its start, and up to the alert's grace after its end. Any other alert is false.
 *
 * @param delays for each label, the time from its start to its first alert; empty if it was missed
 */
public record Evaluation(List<OptionalLong> delays, List<Firing> falseAlerts) {
  /** A known incident, on the streams whose names pass a test. */
  public record Label(Predicate<String> streams, long start, long end) {}

  /** The start of an alert, which may be about several streams. */
  public record Firing(String id, List<String> streams, long time, long grace) {
    private boolean finds(Label label) {
      return time >= label.start
          && time - grace <= label.end
          && streams.stream().anyMatch(label.streams);
    }
  }

  public static Evaluation of(List<Label> labels, List<Firing> alerts) {
    return new Evaluation(
        labels.stream()
            .map(
                label ->
                    alerts.stream()
                        .filter(alert -> alert.finds(label))
                        .mapToLong(alert -> alert.time - label.start)
                        .min())
            .toList(),
        alerts.stream().filter(alert -> labels.stream().noneMatch(alert::finds)).toList());
  }

  public int found() {
    return (int) delays.stream().filter(OptionalLong::isPresent).count();
  }

  /** The harmonic mean of precision and recall; 1 if there was nothing to find, and no alert. */
  public double f1() {
    int all = delays.size() + found() + falseAlerts.size();
    return all == 0 ? 1 : 2.0 * found() / all;
  }

  /** Of the incidents that were found. */
  public OptionalDouble medianDelay() {
    long[] sorted = delays.stream().flatMapToLong(OptionalLong::stream).sorted().toArray();
    return sorted.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2.0);
  }
}
