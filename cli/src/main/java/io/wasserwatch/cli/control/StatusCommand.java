package io.wasserwatch.cli.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.AlertText;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.incident.IncidentLog;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.sink.ScoreJson;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code wasserwatch status}. */
@CommandLine.Command(
    name = "status",
    header = "Show what is firing now, or how some streams are doing.",
    footer = {
      "  wasserwatch status --kafka localhost:9092",
      "  wasserwatch status --stream 'pump-7/*' --kafka localhost:9092"
    })
public final class StatusCommand extends Subcommand {
  private static final int ALERTS_SHOWN = 5;

  @CommandLine.Option(
      names = "--stream",
      paramLabel = "PATTERN",
      description = "Show these streams' windows, warm-up and latest scores.")
  private @Nullable String pattern;

  @CommandLine.Option(
      names = "--changes",
      description = "Show each command that the job has applied or refused.")
  private boolean changes;

  @Override
  protected List<Section> sections() {
    return JobClient.sections();
  }

  @Override
  protected void run(Session session) {
    JobClient client = new JobClient(session);
    ControlJson.JobStatus job = client.status().orElse(null);
    if (changes) {
      printChanges(client);
    } else if (pattern != null) {
      printStreams(client, new Glob(pattern), job);
    } else {
      printFiring(client);
    }
    long now = System.currentTimeMillis();
    if (job != null && job.isOverdue(now)) {
      session
          .terminal()
          .warn(
              "the job has not been heard from since "
                  + Words.time(Instant.ofEpochMilli(job.time()))
                  + "; this is as it was then");
    }
    if (job != null && !job.silencesAt(now).isEmpty()) {
      session
          .terminal()
          .say(
              "Silenced: "
                  + Words.some(
                      job.silencesAt(now).stream().map(one -> one.streams().pattern()).toList(), 5)
                  + ".");
    }
  }

  private static void printFiring(JobClient client) {
    Terminal terminal = client.session().terminal();
    IncidentLog<String> log = new IncidentLog<>(1_000);
    try (AlertFeed feed = client.alerts()) {
      feed.readToEnd(alert -> log.add(JsonAlerts.recordOf(alert)));
    }
    List<Incident<String>> open = log.open();
    for (Incident<String> incident : open) {
      List<JsonNode> firing =
          incident.openEpisodes().stream().map(one -> JsonAlerts.jsonOf(one.first())).toList();
      if (client.session().json()) {
        firing.forEach(alert -> terminal.result(alert.toString()));
        continue;
      }
      if (firing.size() > 1) {
        terminal.result(
            Terminal.plain(
                "%.8s  %s incident: %s, since %s"
                    .formatted(
                        incident.id(),
                        incident.severity().label(),
                        incident.title(),
                        Words.time(incident.start()))));
      }
      firing.stream()
          .limit(ALERTS_SHOWN)
          .forEach(
              alert ->
                  terminal.result(
                      Terminal.plain(
                          "%s%.8s  %s"
                              .formatted(
                                  firing.size() > 1 ? "  " : "",
                                  incident.streams() == 1 && firing.size() == 1
                                      ? incident.id()
                                      : alert.path("id").asText(),
                                  AlertText.of(alert)))));
      if (firing.size() > ALERTS_SHOWN) {
        terminal.result("  and " + Words.count(firing.size() - ALERTS_SHOWN, "more alert"));
      }
    }
    terminal.say(
        open.isEmpty() ? "Nothing is firing." : Words.count(open.size(), "open incident") + ".");
  }

  private static void printStreams(
      JobClient client, Glob pattern, ControlJson.@Nullable JobStatus job) {
    Session session = client.session();
    Map<String, StreamStatus> latest = client.streams(pattern);
    if (latest.isEmpty()) {
      throw new RunException(
          "the job has no stream that fits "
              + Quote.of(pattern.pattern())
              + "; * stands for any text");
    }
    Table table =
        new Table(
            "stream",
            "state",
            "signal",
            "window",
            "latest",
            "samples",
            "mean",
            "distance",
            "threshold");
    latest.forEach(
        (name, status) -> {
          StreamRow row = StreamRow.of(status);
          String state = row.state(name, job, System.currentTimeMillis());
          Score score = status.score();
          if (session.json()) {
            session
                .terminal()
                .result(
                    (score == null
                            ? row.toJson(name, state)
                            : ScoreJson.of(score).<ObjectNode>setAll(row.toJson(name, state)))
                        .put("signal", status.signal().label())
                        .toString());
          }
          Stream<String> figures =
              score == null
                  ? Stream.of("none yet", "", "", "", "")
                  : Stream.of(
                      Words.time(Instant.ofEpochMilli(row.end())),
                      Words.number(score.window().samples()),
                      Figures.of(row.level()),
                      score.distance() == null ? "" : Figures.of(score.distance()),
                      score.threshold() == null ? "" : Figures.of(score.threshold()));
          table.add(
              Stream.concat(
                      Stream.of(
                          name,
                          state.equals("warming-up")
                              ? state + ", " + row.warmUpLeft() + " left"
                              : state,
                          status.signal().label(),
                          row.windowMillis() == 0 ? "" : TimePhrases.duration(row.windowMillis())),
                      figures)
                  .toArray(String[]::new));
        });
    if (!session.json()) {
      table.print(session.terminal()::result);
    }
  }

  private static void printChanges(JobClient client) {
    Session session = client.session();
    Set<String> seen = new HashSet<>();
    try (TopicReader answers = client.read(ControlTopic.ANSWERS)) {
      answers.readToEnd(
          record ->
              JobClient.readAnswers(
                  record,
                  any -> {},
                  answer -> {
                    if (seen.add(answer.id())) {
                      session
                          .terminal()
                          .result(
                              session.json()
                                  ? ControlJson.write(answer)
                                  : Terminal.plain(
                                      Words.time(Instant.parse(answer.time()))
                                          + "  "
                                          + answer.by()
                                          + "  "
                                          + answer.message()));
                    }
                  }));
    }
  }
}
