package io.wasserwatch.benchmarks.quality;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/** One file of the Numenta Anomaly Benchmark, scored by its standard profile. */
record Nab(SampleStream stream, List<Anomaly> anomalies) {
  private static final double FALSE_ALARM_COST = 0.11;

  /** The rows of a labelled anomaly, both included. */
  record Anomaly(int first, int last) {}

  /**
   * The outcome on some files.
   *
   * @param delay the sum, over the anomalies found, of the share that had passed by then
   */
  record Result(double points, int anomalies, int found, int falseAlarms, double delay) {
    Result plus(Result other) {
      return new Result(
          points + other.points,
          anomalies + other.anomalies,
          found + other.found,
          falseAlarms + other.falseAlarms,
          delay + other.delay);
    }

    /** 0 for a detector that never alerts, and 100 for a perfect one. */
    double score() {
      return 100 * (points + anomalies) / (2 * anomalies);
    }
  }

  /** Reads those of the files named in {@code combined_windows.json} that are there, by path. */
  static List<Nab> read(Path folder) throws IOException {
    JsonNode labels = new ObjectMapper().readTree(folder.resolve("combined_windows.json").toFile());
    List<Nab> files = new ArrayList<>();
    for (String name : labels.propertyStream().map(Map.Entry::getKey).sorted().toList()) {
      Path path = folder.resolve(name);
      if (Files.exists(path)) {
        List<String[]> rows =
            Files.readAllLines(path).stream().skip(1).map(line -> line.split(",", -1)).toList();
        List<Long> times = rows.stream().map(row -> millis(row[0])).toList();
        ToIntFunction<JsonNode> rowAt = time -> times.indexOf(millis(time.asText()));
        double[] values = rows.stream().mapToDouble(row -> Double.parseDouble(row[1])).toArray();
        List<Anomaly> anomalies = new ArrayList<>();
        for (JsonNode span : labels.get(name)) {
          anomalies.add(new Anomaly(rowAt.applyAsInt(span.get(0)), rowAt.applyAsInt(span.get(1))));
        }
        files.add(new Nab(SampleStream.ofReadings(values, times::get), anomalies));
      }
    }
    return files;
  }

  private static long millis(String time) {
    return Instant.parse(time.replace(' ', 'T') + "Z").toEpochMilli();
  }

  Result run(Detector detector) {
    List<Integer> alarms = detector.episodes(stream).stream().map(AlertRows::start).toList();
    return score(stream.rows(), anomalies, alarms);
  }

  /** Scores alarms at rising rows. The start of a file is for learning, and does not count. */
  static Result score(int rows, List<Anomaly> labelled, List<Integer> alarms) {
    int probation = Math.min((int) (0.15 * rows), 750);
    List<Anomaly> anomalies = labelled.stream().filter(a -> a.last() >= probation).toList();
    Set<Anomaly> found = new HashSet<>();
    double points = 0;
    double delay = 0;
    int falseAlarms = 0;
    for (int row : alarms.stream().filter(alarm -> alarm >= probation).toList()) {
      Anomaly latest =
          anomalies.stream().filter(a -> a.first() <= row).reduce((a, b) -> b).orElse(null);
      if (latest == null || row > latest.last()) {
        falseAlarms++;
        points +=
            FALSE_ALARM_COST
                * (latest == null
                    ? -1
                    : worth((double) (row - latest.last()) / (latest.last() - latest.first())));
      } else if (found.add(latest)) {
        double passed = (row - latest.first()) / (latest.last() - latest.first() + 1.0);
        points += worth(passed - 1) / worth(-1);
        delay += passed;
      }
    }
    int missed = anomalies.size() - found.size();
    return new Result(points - missed, anomalies.size(), found.size(), falseAlarms, delay);
  }

  /** Falls from near 1 at an anomaly's start (−1), through 0 at its end (0), to −1. */
  private static double worth(double position) {
    return position > 3 ? -1 : -Math.tanh(2.5 * position);
  }
}
