package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.drift.Sensitivity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints the tables of docs/drift.md. Misses, false alarms and delay are reported apart. */
public final class QualityBenchmark {
  private static final String USAGE =
      "usage: QualityBenchmark (nab FOLDER | skab FOLDER | generated SEED | daily SEED) [DETECTOR]";
  private static final int COPIES = 100;
  private static final Detector DEFAULTS = new WasserwatchDetector(Sensitivity.MEDIUM);

  private QualityBenchmark() {}

  /** Runs one benchmark, for the detectors whose title contains the last argument, or for all. */
  public static void main(String[] args) {
    if (args.length < 2 || args.length > 3) {
      fail(USAGE, 2);
    }
    List<Detector> detectors = new ArrayList<>();
    Stream.of(Sensitivity.values()).map(WasserwatchDetector::new).forEach(detectors::add);
    detectors.addAll(List.of(Forest.values()));
    detectors.addAll(List.of(ReferenceRule.values()));
    detectors.removeIf(detector -> args.length == 3 && !detector.title().contains(args[2]));
    try {
      switch (args[0]) {
        case "nab" -> nab(Nab.read(Path.of(args[1])), detectors);
        case "skab" -> skab(Skab.read(Path.of(args[1])), detectors);
        case "generated" -> generated(Long.parseLong(args[1]), onWindows(detectors));
        case "daily" -> daily(Long.parseLong(args[1]), detectors);
        default -> fail(USAGE, 2);
      }
    } catch (IOException | NumberFormatException e) {
      fail("cannot read " + args[1] + ": " + e, 1);
    }
  }

  /** The generated streams have tens of millions of readings, too many for a forest. */
  private static List<Detector> onWindows(List<Detector> detectors) {
    return detectors.stream().filter(detector -> detector != Forest.ON_READINGS).toList();
  }

  private static void nab(Nab nab, List<Detector> detectors) {
    header("score", "anomalies missed", "false alarms", "mean delay, as a share of the anomaly");
    for (Detector detector : detectors) {
      Nab.Result result = nab.run(detector);
      row(
          detector.title(),
          fixed(result.score(), 1),
          (result.anomalies() - result.found()) + " of " + result.anomalies(),
          Integer.toString(result.falseAlarms()),
          percent(result.delay() / result.found()));
    }
    overAlignments("score", Nab.WINDOW, rows -> nab.skip(rows).run(DEFAULTS).score());
  }

  private static void skab(Skab skab, List<Detector> detectors) {
    header(
        "F1", "faulty rows missed", "healthy rows alarmed", "faults missed", "mean delay, in rows");
    for (Detector detector : detectors) {
      Skab.Result result = skab.run(detector);
      row(
          detector.title(),
          fixed(result.f1(), 3),
          percent(result.missedShare()),
          percent(result.falseShare()),
          (skab.runs().size() - result.delays().size()) + " of " + skab.runs().size(),
          fixed(mean(result.delays()), 0));
    }
    overAlignments("F1", Skab.WINDOW, rows -> skab.skip(rows).run(DEFAULTS).f1());
    overAlignments(
        "share of healthy rows alarmed",
        Skab.WINDOW,
        rows -> skab.skip(rows).run(DEFAULTS).falseShare());
  }

  /** Shows how much of a figure is the luck of where the windows fall. */
  private static void overAlignments(
      String figure, int alignments, IntToDoubleFunction afterSkipping) {
    DoubleSummaryStatistics all =
        IntStream.range(0, alignments).mapToDouble(afterSkipping).summaryStatistics();
    System.out.printf(
        Locale.ROOT,
        "%n%s: %s over all %d alignments of the windows: mean %.3g, from %.3g to %.3g%n",
        DEFAULTS.title(),
        figure,
        alignments,
        all.getAverage(),
        all.getMin(),
        all.getMax());
  }

  private static void generated(long seed, List<Detector> detectors) {
    header(
        "false alarms a window, mean",
        "on the worst stream",
        "on heavy tails",
        "faults missed",
        "mean delay, in windows",
        "smallest shift in 3 windows",
        "in 12 windows");
    for (Detector detector : detectors) {
      DoubleSummaryStatistics rates =
          Stream.of(Steady.values())
              .mapToDouble(steady -> steady.falseAlarmRate(detector, 2 * COPIES, seed))
              .summaryStatistics();
      List<Integer> delays =
          Stream.of(Fault.values())
              .flatMap(fault -> fault.delays(detector, COPIES, seed).stream())
              .toList();
      row(
          detector.title(),
          fixed(rates.getAverage(), 5),
          fixed(rates.getMax(), 5),
          fixed(Steady.falseAlarmRateOnHeavyTails(detector, 2 * COPIES, seed), 5),
          percent(1 - (double) delays.size() / (COPIES * Fault.values().length)),
          fixed(mean(delays), 1),
          fixed(Fault.smallestShift(detector, COPIES, 3, seed).orElse(Double.NaN), 2),
          fixed(Fault.smallestShift(detector, COPIES, 12, seed).orElse(Double.NaN), 2));
    }
  }

  private static void daily(long seed, List<Detector> detectors) {
    header(
        "alerts on day 1: mean (most)",
        "day 2",
        "day 3",
        "day 4",
        "days 2 to 4 after a day's warm-up");
    // The reference rules cannot learn a cycle, and are very slow against a day's samples.
    for (Detector detector :
        onWindows(detectors).stream().filter(d -> !(d instanceof ReferenceRule)).toList()) {
      List<String> cells = new ArrayList<>(List.of(detector.title()));
      for (IntSummaryStatistics day : DailyCycle.alertsByDay(detector, 8, 8, seed)) {
        cells.add(meanAndMost(day));
      }
      IntSummaryStatistics learned = new IntSummaryStatistics();
      DailyCycle.alertsByDay(detector, 8, DailyCycle.DAY, seed).stream()
          .skip(1)
          .forEach(learned::combine);
      cells.add(meanAndMost(learned));
      row(cells.toArray(String[]::new));
    }
  }

  private static String meanAndMost(IntSummaryStatistics alerts) {
    return fixed(alerts.getAverage(), 2) + " (" + alerts.getMax() + ")";
  }

  private static double mean(List<Integer> values) {
    return values.stream().mapToInt(value -> value).average().orElse(Double.NaN);
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "none" : fixed(100 * share, 1) + "%";
  }

  private static String fixed(double value, int decimals) {
    return Double.isNaN(value) ? "none" : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  private static void header(String... columns) {
    row("detector", String.join(" | ", columns));
    row(Collections.nCopies(columns.length + 1, "---").toArray(String[]::new));
  }

  private static void row(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  private static void fail(String message, int status) {
    System.err.println(message);
    System.exit(status);
  }
}
