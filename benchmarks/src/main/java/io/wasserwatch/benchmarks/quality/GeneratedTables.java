package io.wasserwatch.benchmarks.quality;

import static io.wasserwatch.benchmarks.quality.Markdown.cells;
import static io.wasserwatch.benchmarks.quality.Markdown.header;
import static io.wasserwatch.benchmarks.quality.Markdown.row;

import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of generated streams. */
record GeneratedTables(long seed, List<Detector> detectors) {
  private static final int COPIES = 100;

  void quiet() {
    header("quiet", "false a stream and day: light tails | heavy tails | doubled latencies found");
    for (Detector detector : detectors) {
      double light = QuietStream.alertsPerDay(QuietStream.LIGHT_TAILS, detector, seed);
      double heavy = QuietStream.alertsPerDay(QuietStream.HEAVY_TAILS, detector, seed);
      long found = QuietStream.doublingsFound(detector, seed);
      row(detector, cells("%.3f | %.3f | %d of 10", light, heavy, found));
    }
  }

  void generated() {
    String faults = "faults missed | mean delay, windows | smallest shift in 3 windows | in 12";
    header("generated", "false alarms a window: mean | worst stream | " + faults);
    for (Detector detector : detectors) {
      DoubleSummaryStatistics rates =
          Stream.of(Steady.values())
              .mapToDouble(steady -> steady.falseAlarmRate(detector, 2 * COPIES, seed))
              .summaryStatistics();
      IntSummaryStatistics delays =
          Stream.of(PlantedFault.values())
              .flatMap(fault -> fault.delays(detector, COPIES, seed).stream())
              .collect(Collectors.summarizingInt(delay -> delay));
      row(
          detector,
          cells(
              "%.5f | %.5f | %.1f%% | %.1f | %.2f | %.2f",
              rates.getAverage(),
              rates.getMax(),
              100 - 100.0 * delays.getCount() / (COPIES * PlantedFault.values().length),
              delays.getAverage(),
              PlantedFault.smallestShift(detector, COPIES, 3, seed).orElse(Double.NaN),
              PlantedFault.smallestShift(detector, COPIES, 12, seed).orElse(Double.NaN)));
    }
  }

  void daily() {
    header("daily", "alerts on day 1: mean (most) | day 2 | day 3 | day 4 | after a day's warm-up");
    // The reference rules cannot learn a cycle, and are very slow against a day's samples.
    for (Detector detector :
        detectors.stream().filter(d -> !(d instanceof ReferenceRule)).toList()) {
      IntSummaryStatistics learned = new IntSummaryStatistics();
      DailyCycle.alertsByDay(detector, 8, DailyCycle.DAY, seed).stream()
          .skip(1)
          .forEach(learned::combine);
      row(
          detector,
          Stream.concat(DailyCycle.alertsByDay(detector, 8, 8, seed).stream(), Stream.of(learned))
              .map(alerts -> cells("%.2f (%d)", alerts.getAverage(), alerts.getMax()))
              .collect(Collectors.joining(" | ")));
    }
  }
}
