package io.wasserwatch.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.detect.copy.Fingerprint;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;

/** Scores and alerts of one-minute windows, made directly where a run would take too long. */
public final class Made {
  static final long MINUTE = 60_000;

  private Made() {}

  /** A window that is uniform from the level to the level plus one. Its threshold is 1. */
  static Score score(String stream, int minute, double level, double distance) {
    return new Score(
        stream,
        "",
        span(minute),
        "w2",
        Score.State.NORMAL,
        distance,
        1.0,
        profile(level),
        null,
        new Fingerprint(minute, span(minute), level, 1, new float[Fingerprint.CELLS]));
  }

  /** A curve of so many points, which is not judged. */
  static Score curve(String stream, int minute, int points) {
    Span span = new Span(MINUTE * minute, MINUTE * minute, points);
    return new Score(
        stream,
        "",
        span,
        "l2",
        Score.State.UNJUDGED,
        null,
        null,
        Profile.of(true, 0.5, 0.3, x -> x),
        null,
        score(stream, minute, 0, 0).fingerprint());
  }

  static AlertRecord<String> recordOf(Alert alert) {
    return JsonAlerts.recordOf(AlertJson.of(alert));
  }

  public static Alert drift(String stream, int minute) {
    Explanation rose =
        new Explanation(List.of(Explanation.Aspect.LEVEL), profile(0), profile(5), null, null);
    String id = UUID.nameUUIDFromBytes((stream + " " + minute).getBytes(UTF_8)).toString();
    Alert.Evidence evidence = new Alert.Evidence(span(minute), "w2", 5, 1, rose);
    return new Alert(
        id,
        Alert.Type.DRIFT,
        Alert.Status.FIRING,
        stream,
        "",
        null,
        span(minute).end(),
        evidence,
        "level rose by 5 (0.5 → 5.5); spread unchanged",
        Alert.Rating.WARNING,
        null,
        Alert.incidentOpenedBy(id));
  }

  public static Alert recovery(Alert firing) {
    return firing.resolved(
        Alert.Status.RECOVERED, firing.time() + MINUTE, firing.evidence(), "back to normal");
  }

  /** A new change of no urgency, and five minutes later a critical one, seen twice before. */
  public static List<Alert> supersededEpisode() {
    Episodes episodes = new Episodes();
    Series pump = new Series("pump", "", WindowSpec.ofMillis(MINUTE));
    List<Alert> alerts = new ArrayList<>();
    episodes.fireDrift(
        Alert.Type.DRIFT,
        pump,
        drift("pump", 30).evidence(),
        "level rose",
        new Alert.Rating(Alert.Severity.INFO, Alert.SeenBefore.NEVER, MINUTE, false),
        alerts::add);
    episodes.fireDrift(
        Alert.Type.DRIFT,
        pump,
        drift("pump", 35).evidence(),
        "level leapt",
        new Alert.Rating(
            Alert.Severity.CRITICAL, new Alert.SeenBefore(2, 10 * MINUTE), MINUTE, false),
        alerts::add);
    return alerts;
  }

  /** The page of 10,000 streams of 40 windows, of which the first few alert at minute 30. */
  static Path fleetReport(Path folder, int alerting) throws IOException {
    Path page = folder.resolve(alerting + ".html");
    Random random = new Random(3);
    try (Report report = Report.ofBoundedRun(page, folder)) {
      for (int stream = 0; stream < 10_000; stream++) {
        String name = "sensor-" + stream;
        for (int minute = 0; minute < 40; minute++) {
          report.add(score(name, minute, random.nextDouble(), random.nextDouble()));
        }
        if (stream < alerting) {
          report.add(AlertJson.of(drift(name, 30)));
        }
      }
      report.write("a fleet", 10_000, 400_000, List.of());
    }
    return page;
  }

  private static Span span(int minute) {
    return new Span(MINUTE * minute, MINUTE * (minute + 1), 60);
  }

  private static Profile profile(double level) {
    return Profile.of(false, level + 0.5, Math.sqrt(1 / 12.0), p -> level + p);
  }
}
