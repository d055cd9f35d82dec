package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.incident.Evaluation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How alerts meet labelled incidents, as {@code evaluate} counts them, with rows for times. The
 * first week of a series, or 15% if that is less, does not count.
 */
record IncidentScore(List<Incident> incidents, int falseAlerts, double days) {
  /** The rows after an incident in which an alert counts for it, or another label extends it. */
  private static final int GRACE = 30;

  private static final long DAY = Duration.ofDays(1).toMillis();

  /** An incident that began when its stream was so many days old. */
  record Incident(double age, boolean found) {}

  static IncidentScore of(LabelledSeries series, Stream<AlertRows> alerts) {
    int rows = series.values().length;
    double daysPerRow = (double) series.stepMillis() / DAY;
    int firstScored = (int) Math.min(7 * DAY / series.stepMillis(), rows * 15L / 100);
    int[] labelled =
        series.labels().stream().filter(row -> !Double.isNaN(series.values()[row])).toArray();
    List<Evaluation.Label> labels = new ArrayList<>();
    int next = 0;
    while (next < labelled.length) {
      int first = labelled[next++];
      while (next < labelled.length && labelled[next] - labelled[next - 1] <= GRACE) {
        next++;
      }
      labels.add(new Evaluation.Label(any -> true, first, labelled[next - 1]));
    }
    Evaluation counts =
        Evaluation.of(
            labels,
            alerts
                .filter(alert -> alert.start() >= firstScored)
                .map(alert -> new Evaluation.Firing("", List.of(""), alert.start(), GRACE))
                .toList());
    List<Incident> incidents =
        IntStream.range(0, labels.size())
            .filter(i -> labels.get(i).start() >= firstScored)
            .mapToObj(
                i ->
                    new Incident(
                        labels.get(i).start() * daysPerRow, counts.delays().get(i).isPresent()))
            .toList();
    return new IncidentScore(
        incidents, counts.falseAlerts().size(), (rows - firstScored) * daysPerRow);
  }

  IncidentScore plus(IncidentScore other) {
    return new IncidentScore(
        Stream.concat(incidents.stream(), other.incidents.stream()).toList(),
        falseAlerts + other.falseAlerts,
        days + other.days);
  }

  long found() {
    return incidents.stream().filter(Incident::found).count();
  }

  /** The share that was found of the incidents between two ages, or NaN if there are none. */
  double foundBetween(double fromDay, double toDay) {
    return incidents.stream()
        .filter(incident -> incident.age() >= fromDay && incident.age() < toDay)
        .mapToInt(incident -> incident.found() ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  double f1() {
    return 2.0 * found() / (incidents.size() + found() + falseAlerts);
  }

  double falsePerDay() {
    return falseAlerts / days;
  }
}
