package io.wasserwatch.benchmarks.quality;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Skoltech Anomaly Benchmark. A row is alarmed while any of the rig's sensors has an alert. */
record Skab(List<Run> runs) {
  static final int WINDOW = 20;
  private static final int WARM_UP = 20;
  private static final int SENSORS = 8;

  record Run(List<Feed> sensors, int rows, BitSet faulty) {
    Run skip(int skipped) {
      return new Run(
          sensors.stream().map(feed -> feed.skip(skipped)).toList(),
          rows - skipped,
          faulty.get(skipped, rows));
    }
  }

  /**
   * Counts of the rows after the warm-up.
   *
   * @param delays for each fault that was found, the rows until its first alarmed one
   */
  record Result(int faulty, int caught, int healthy, int falselyAlarmed, List<Integer> delays) {
    double f1() {
      return 2.0 * caught / (faulty + caught + falselyAlarmed);
    }

    double missedShare() {
      return 1 - (double) caught / faulty;
    }

    double falseShare() {
      return (double) falselyAlarmed / healthy;
    }
  }

  /** Reads every labelled run under the folder. */
  static Skab read(Path folder) throws IOException {
    List<Run> runs = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).sorted().toList()) {
        List<String[]> table =
            Files.readAllLines(file).stream().map(line -> line.split(";", -1)).toList();
        int label = List.of(table.get(0)).indexOf("anomaly");
        if (label > 0) {
          double[] labels = column(table, label);
          BitSet faulty = new BitSet();
          IntStream.range(0, labels.length).filter(row -> labels[row] > 0).forEach(faulty::set);
          List<Feed> sensors =
              IntStream.rangeClosed(1, SENSORS)
                  .mapToObj(i -> Feed.cut(column(table, i), WINDOW, WARM_UP))
                  .toList();
          runs.add(new Run(sensors, labels.length, faulty));
        }
      }
    }
    if (runs.isEmpty()) {
      throw new IOException(folder + " has no CSV file with an anomaly column");
    }
    return new Skab(runs);
  }

  private static double[] column(List<String[]> table, int index) {
    return table.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[index])).toArray();
  }

  /** The runs without their first rows. */
  Skab skip(int rows) {
    return new Skab(runs.stream().map(run -> run.skip(rows)).toList());
  }

  Result run(Detector detector) {
    int[][] rows = new int[2][2]; // By whether faulty, then by whether alarmed.
    List<Integer> delays = new ArrayList<>();
    for (Run run : runs) {
      BitSet alarmed = new BitSet();
      for (Feed sensor : run.sensors()) {
        for (Episode episode : detector.episodes(sensor)) {
          alarmed.set((episode.start() + 1) * WINDOW - 1, (episode.end() + 1) * WINDOW - 1);
        }
      }
      for (int row = WINDOW * WARM_UP; row < run.rows(); row++) {
        rows[run.faulty().get(row) ? 1 : 0][alarmed.get(row) ? 1 : 0]++;
      }
      alarmed.and(run.faulty());
      if (!alarmed.isEmpty()) {
        delays.add(alarmed.nextSetBit(0) - run.faulty().nextSetBit(WINDOW * WARM_UP));
      }
    }
    return new Result(
        rows[1][0] + rows[1][1], rows[1][1], rows[0][0] + rows[0][1], rows[0][1], delays);
  }
}
