package io.wasserwatch.benchmarks.quality;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/** The Numenta Anomaly Benchmark, scored by its standard profile. */
record Nab(List<Recording> recordings) {
  static final int WINDOW = 12;
  private static final int WARM_UP = 8;
  private static final double FALSE_ALARM_COST = 0.11;

  /** The rows of a labelled anomaly, both included. */
  record Anomaly(int first, int last) {}

  record Recording(Feed feed, int rows, List<Anomaly> anomalies) {
    Recording skip(int skipped) {
      return new Recording(
          feed.skip(skipped),
          rows - skipped,
          anomalies.stream()
              .map(a -> new Anomaly(a.first() - skipped, a.last() - skipped))
              .toList());
    }
  }

  /**
   * The outcome on some recordings.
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

  /** Reads {@code combined_windows.json} and those of the files it names that are beside it. */
  static Nab read(Path folder) throws IOException {
    JsonNode labels = new ObjectMapper().readTree(folder.resolve("combined_windows.json").toFile());
    List<Recording> recordings = new ArrayList<>();
    for (Map.Entry<String, JsonNode> file : labels.properties()) {
      Path path = folder.resolve(file.getKey());
      if (Files.exists(path)) {
        List<String[]> rows =
            Files.readAllLines(path).stream().skip(1).map(line -> line.split(",", -1)).toList();
        List<String> times = rows.stream().map(row -> row[0]).toList();
        ToIntFunction<JsonNode> rowAt =
            time -> times.indexOf(time.asText().replaceFirst("\\.\\d+$", ""));
        double[] values = rows.stream().mapToDouble(row -> Double.parseDouble(row[1])).toArray();
        List<Anomaly> anomalies = new ArrayList<>();
        for (JsonNode span : file.getValue()) {
          anomalies.add(new Anomaly(rowAt.applyAsInt(span.get(0)), rowAt.applyAsInt(span.get(1))));
        }
        recordings.add(new Recording(Feed.cut(values, WINDOW, WARM_UP), values.length, anomalies));
      }
    }
    if (recordings.isEmpty()) {
      throw new IOException(folder + " has none of the files that its labels name");
    }
    return new Nab(recordings);
  }

  /** The recordings without their first rows. */
  Nab skip(int rows) {
    return new Nab(recordings.stream().map(recording -> recording.skip(rows)).toList());
  }

  Result run(Detector detector) {
    return recordings.stream()
        .map(
            recording ->
                score(
                    recording.rows(),
                    recording.anomalies(),
                    detector.episodes(recording.feed()).stream()
                        .map(episode -> (episode.start() + 1) * WINDOW - 1)
                        .toList()))
        .reduce(Result::plus)
        .orElseThrow();
  }

  /** Scores alarms at rising rows. The start of a recording is for learning, and does not count. */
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
