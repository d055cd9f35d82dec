package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.window.WindowSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One run of the Skoltech Anomaly Benchmark, at a row a second. A row is alarmed while any of the
 * rig's sensors has an alert.
 */
record Skab(List<SampleStream> sensors, BitSet faulty) {
  private static final WindowSpec WINDOW = new WindowSpec(WindowSpec.Unit.COUNT, 20, 20);
  private static final int WARM_UP = 20;
  private static final int FIRST_SCORED = 400;
  private static final int SENSORS = 8;

  /**
   * Counts of the rows after the warm-up.
   *
   * @param delays for each fault that was found, the rows until its first alarmed one
   */
  record Result(int faulty, int caught, int healthy, int falselyAlarmed, List<Integer> delays) {
    Result plus(Result other) {
      return new Result(
          faulty + other.faulty,
          caught + other.caught,
          healthy + other.healthy,
          falselyAlarmed + other.falselyAlarmed,
          Stream.concat(delays.stream(), other.delays.stream()).toList());
    }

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

  /** Reads every labelled run under the folder, by path. */
  static List<Skab> read(Path folder) throws IOException {
    List<Skab> runs = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).sorted().toList()) {
        List<String[]> table =
            Files.readAllLines(file).stream().map(line -> line.split(";", -1)).toList();
        int label = List.of(table.get(0)).indexOf("anomaly");
        if (label > 0) {
          double[] labels = column(table, label);
          BitSet faulty = new BitSet();
          IntStream.range(0, labels.length).filter(row -> labels[row] > 0).forEach(faulty::set);
          List<SampleStream> sensors =
              IntStream.rangeClosed(1, SENSORS)
                  .mapToObj(i -> column(table, i))
                  .map(
                      values ->
                          SampleStream.ofReadings(
                              values, row -> SampleStream.START + 1000L * row, WINDOW, WARM_UP))
                  .toList();
          runs.add(new Skab(sensors, faulty));
        }
      }
    }
    return runs;
  }

  private static double[] column(List<String[]> table, int index) {
    return table.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[index])).toArray();
  }

  Result run(Detector detector) {
    BitSet alarmed = new BitSet();
    for (SampleStream sensor : sensors) {
      detector.episodes(sensor).forEach(alert -> alarmed.set(alert.start(), alert.end()));
    }
    int[][] rows = new int[2][2]; // By whether faulty, then by whether alarmed.
    for (int row = FIRST_SCORED; row < sensors.get(0).rows(); row++) {
      rows[faulty.get(row) ? 1 : 0][alarmed.get(row) ? 1 : 0]++;
    }
    alarmed.and(faulty);
    List<Integer> delays =
        alarmed.isEmpty()
            ? List.of()
            : List.of(alarmed.nextSetBit(0) - faulty.nextSetBit(FIRST_SCORED));
    return new Result(
        rows[1][0] + rows[1][1], rows[1][1], rows[0][0] + rows[0][1], rows[0][1], delays);
  }
}
