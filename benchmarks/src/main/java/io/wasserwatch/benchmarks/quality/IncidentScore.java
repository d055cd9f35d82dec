package io.wasserwatch.benchmarks.quality;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * How alerts meet labelled incidents. An incident is found by a new alert during it or just after;
 * every other alert is false. The first week of a series, or 15% if that is less, does not count.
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
    int[] raised = alerts.mapToInt(AlertRows::start).toArray();
    int[] labelled =
        series.labels().stream().filter(row -> !Double.isNaN(series.values()[row])).toArray();
    BitSet excused = new BitSet();
    excused.set(0, firstScored);
    List<Incident> incidents = new ArrayList<>();
    int next = 0;
    while (next < labelled.length) {
      int first = labelled[next++];
      while (next < labelled.length && labelled[next] - labelled[next - 1] <= GRACE) {
        next++;
      }
      int last = labelled[next - 1] + GRACE;
      excused.set(first, last + 1);
      if (first >= firstScored) {
        boolean found = Arrays.stream(raised).anyMatch(row -> row >= first && row <= last);
        incidents.add(new Incident(first * daysPerRow, found));
      }
    }
    int falseAlerts = (int) Arrays.stream(raised).filter(row -> !excused.get(row)).count();
    return new IncidentScore(incidents, falseAlerts, (rows - firstScored) * daysPerRow);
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
