package io.wasserwatch.cli.control;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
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
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.MuteOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.sink.ScoreJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code wasserwatch status}. */
@CommandLine.Command(
    name = "status",
    header = "Show what is firing now, or how some streams are doing.",
    footer = {
      "  wasserwatch status --kafka localhost:9092",
      "  wasserwatch status --stream 'pump-7/*' --kafka localhost:9092",
      "  wasserwatch status --options --kafka localhost:9092"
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

  @CommandLine.Option(
      names = "--options",
      description = "Show the window and detection options in force, and where each came from.")
  private boolean options;

  @Override
  protected List<Section> sections() {
    return JobClient.sections();
  }

  @Override
  protected void run(Session session) {
    Terminal terminal = session.terminal();
    JobClient client = JobClient.connect(session);
    ControlJson.JobStatus job = options ? client.requireStatus() : client.status().orElse(null);
    if (options) {
      printOptions(requireNonNull(job), session);
    } else if (changes) {
      printChanges(client);
    } else if (pattern != null) {
      printStreams(client, new Glob(pattern), job);
    } else {
      printFiring(client);
    }
    if (job == null) {
      return;
    }
    long now = System.currentTimeMillis();
    if (job.isOverdue(now)) {
      String since = Words.time(Instant.ofEpochMilli(job.time()));
      terminal.warn("the job has not been heard from since " + since + "; this is as it was then");
    }
    List<String> silenced =
        job.silencesAt(now).stream().map(one -> one.streams().pattern()).toList();
    if (!silenced.isEmpty()) {
      terminal.say("Silenced: " + Words.some(silenced, 5) + ".");
    }
    job.options().aboutConfigure().ifPresent(terminal::say);
  }

  /**
   * An option in force.
   *
   * @param source {@code default}, {@code start}, {@code configure} or {@code feedback}
   */
  record OptionRow(String scope, String option, String value, String source) {
    OptionRow(Settings.Entry entry, String source) {
      this(entry.scope(), entry.key(), String.join(" ", entry.values()), source);
    }
  }

  private static void printOptions(ControlJson.JobStatus job, Session session) {
    List<OptionRow> rows = new ArrayList<>();
    Stream.concat(
            job.started().stream().filter(entry -> !JobOptions.isForDetection(entry)),
            job.configured().stream())
        .forEach(
            entry ->
                rows.add(
                    new OptionRow(entry, job.started().contains(entry) ? "start" : "configure")));
    job.mutes()
        .forEach(pair -> rows.add(new OptionRow("", MuteOptions.MUTE.key(), pair, "feedback")));
    Stream.concat(Stream.of(WindowOptions.SECTION), JobOptions.DETECTION.stream())
        .flatMap(section -> section.options().stream())
        .filter(
            option ->
                rows.stream()
                    .noneMatch(row -> row.scope.isEmpty() && row.option.equals(option.key())))
        .forEach(
            option ->
                Settings.DEFAULTS
                    .text(option)
                    .ifPresent(text -> rows.add(new OptionRow("", option.key(), text, "default"))));
    if (session.json()) {
      rows.forEach(row -> session.terminal().result(ControlJson.write(row)));
    } else {
      Table table = new Table("option", "value", "source", "scope");
      rows.forEach(row -> table.add(row.option, row.value, row.source, row.scope));
      table.print(session.terminal()::result);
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
      } else {
        linesOf(incident, firing).forEach(line -> terminal.result(Terminal.plain(line)));
      }
    }
    terminal.say(
        open.isEmpty() ? "Nothing is firing." : Words.count(open.size(), "open incident") + ".");
  }

  private static List<String> linesOf(Incident<String> incident, List<JsonNode> firing) {
    if (firing.size() == 1) {
      String id = incident.streams() == 1 ? incident.id() : firing.get(0).path("id").asText();
      return List.of("%.8s  %s".formatted(id, AlertText.of(firing.get(0))));
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "%.8s  %s incident: %s, since %s"
            .formatted(
                incident.id(),
                incident.severity().label(),
                incident.title(),
                Words.time(incident.start())));
    for (JsonNode alert : firing.subList(0, Math.min(firing.size(), ALERTS_SHOWN))) {
      lines.add("  %.8s  %s".formatted(alert.path("id").asText(), AlertText.of(alert)));
    }
    if (firing.size() > ALERTS_SHOWN) {
      lines.add("  and " + Words.count(firing.size() - ALERTS_SHOWN, "more alert"));
    }
    return lines;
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
    for (StreamStatus status : latest.values()) {
      String name = status.series().stream();
      StreamRow row = StreamRow.of(status);
      String state = row.state(name, job, System.currentTimeMillis());
      Score score = status.score();
      if (session.json()) {
        ObjectNode json =
            score == null ? JsonNodeFactory.instance.objectNode() : ScoreJson.of(score);
        json.setAll(row.toJson(name, state).put("signal", status.signal().label()));
        session.terminal().result(json.toString());
      }
      table.add(
          name,
          state.equals("warming-up") ? state + ", " + row.warmUpLeft() + " left" : state,
          status.signal().label(),
          row.windowMillis() == 0 ? "" : TimePhrases.duration(row.windowMillis()),
          score == null ? "none yet" : Words.time(Instant.ofEpochMilli(row.end())),
          score == null ? "" : Words.number(score.window().samples()),
          score == null ? "" : Figures.of(row.level()),
          score == null || score.distance() == null ? "" : Figures.of(score.distance()),
          score == null || score.threshold() == null ? "" : Figures.of(score.threshold()));
    }
    if (!session.json()) {
      table.print(session.terminal()::result);
    }
  }

  private static void printChanges(JobClient client) {
    Session session = client.session();
    // An answer is written again after a restore.
    Map<String, ControlJson.Answer> byId = new LinkedHashMap<>();
    try (TopicReader answers = client.read(ControlTopic.ANSWERS)) {
      answers.readToEnd(
          record ->
              JobClient.readAnswers(record, any -> {}, one -> byId.putIfAbsent(one.id(), one)));
    }
    for (ControlJson.Answer answer : byId.values()) {
      String line =
          String.join(
              "  ", Words.time(Instant.parse(answer.time())), answer.by(), answer.message());
      session.terminal().result(session.json() ? ControlJson.write(answer) : Terminal.plain(line));
    }
  }
}
