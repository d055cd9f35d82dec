package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.drift.Sensitivity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Prints the tables of docs/drift.md. Misses, false alarms and delay are reported apart. */
public final class QualityBenchmark {
  private static final String SETS = "nab,skab,kpi,wsd,seasons,quiet,generated,daily";
  private static final String USAGE =
      """
      usage: QualityBenchmark FOLDER [SETS [DETECTORS [SEED]]]
        FOLDER     holds nab/, skab/, and corpus/ with kpi.npz, wsd.npz and seasons.npz
        SETS       all (the default), or some of %s
        DETECTORS  parts of titles, such as medium,Forest,rule. Default: Wasserwatch
      """;

  private QualityBenchmark() {}

  public static void main(String[] args) {
    List<String> sets = words(args.length > 1 && !args[1].equals("all") ? args[1] : SETS);
    List<String> titles = words(args.length > 2 ? args[2] : "Wasserwatch");
    List<Detector> detectors = new ArrayList<>();
    Stream.of(Sensitivity.values()).map(WasserwatchDetector::new).forEach(detectors::add);
    detectors.addAll(List.of(ForestDetector.values()));
    detectors.addAll(List.of(ReferenceRule.values()));
    detectors.removeIf(detector -> titles.stream().noneMatch(detector.title()::contains));
    if (args.length < 1
        || args.length > 4
        || detectors.isEmpty()
        || !words(SETS).containsAll(sets)) {
      System.err.print(USAGE.formatted(SETS));
      System.exit(2);
    }
    try {
      RecordedTables recorded = new RecordedTables(Path.of(args[0]), List.copyOf(detectors));
      // The generated streams have tens of millions of readings, too many for a forest.
      detectors.remove(ForestDetector.ON_READINGS);
      long seed = args.length > 3 ? Long.parseLong(args[3]) : 1;
      GeneratedTables generated = new GeneratedTables(seed, detectors);
      for (String set : sets) {
        switch (set) {
          case "nab" -> recorded.nab();
          case "skab" -> recorded.skab();
          case "seasons" -> recorded.seasons();
          case "quiet" -> generated.quiet();
          case "generated" -> generated.generated();
          case "daily" -> generated.daily();
          default -> recorded.services(set);
        }
      }
    } catch (IOException | NumberFormatException e) {
      System.err.println("cannot read the data in " + args[0] + ", or the seed: " + e);
      System.exit(1);
    }
  }

  private static List<String> words(String commaSeparated) {
    return List.of(commaSeparated.split(",", -1));
  }
}
