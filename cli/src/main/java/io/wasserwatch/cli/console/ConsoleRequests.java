package io.wasserwatch.cli.console;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.report.Charts;
import io.wasserwatch.cli.report.PageData;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.option.parser.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Answers the page's requests, and passes its commands on. Any thread may use it. */
record ConsoleRequests(JobClient job, TopicFollower topics) {
  /** Each stream's chart reads its partition of the windows topic, so a page gets few. */
  private static final int CHARTED_ALERTS = 6;

  private static final int MOST_WINDOWS = 5_000;
  private static final int LISTED_ALERTS = 200;
  private static final int SIMILAR_STREAMS = 10;

  /** The nearest windows are mostly those of the stream itself, so far more are asked for. */
  private static final int SIMILAR_WINDOWS = 50_000;

  /** A job keeps 1,000 silences a week, and one incident must not use them up. */
  private static final int MOST_PATTERNS = 250;

  Object answer(String path, JsonNode asked) {
    UnaryOperator<String> text = name -> asked.path(name).asText("");
    FleetView view = topics.view();
    return switch (path) {
      case "/overview" ->
          view.overview(text.apply("search"), text.apply("state"), System.currentTimeMillis())
              .put("trouble", topics.trouble().orElse(null));
      case "/incident" -> incident(view, text.apply("incident"), text.apply("alert"));
      case "/stream" -> stream(view, text.apply("stream"));
      case "/similar" -> similar(text.apply("stream"), asked.path("time").asLong(Long.MAX_VALUE));
      case "/scope" -> view.scope(patternsFor(view, text));
      case "/silence" -> {
        long millis = duration(text.apply("for"));
        yield send(asked, pattern -> new Command.Silence(pattern, millis, text.apply("comment")));
      }
      case "/end-silence" -> send(asked, Command.EndSilence::new);
      case "/relearn" -> send(asked, Command.Relearn::new);
      case "/normal" -> send(() -> job.feedback(text.apply("id"), ""));
      case "/fault" -> {
        if (text.apply("name").isBlank()) {
          throw new UsageException("a known fault needs a name, such as 'worn seal'");
        }
        yield send(() -> job.feedback(text.apply("id"), text.apply("name").strip()));
      }
      default -> throw new UsageException("there is no such request");
    };
  }

  /** An incident from its cause on, or one of its alerts. */
  private ObjectNode incident(FleetView view, String id, String alertId) {
    FleetView.Chosen chosen = view.find(id, alertId);
    List<Episode<String>> listed = chosen.alerts().stream().limit(LISTED_ALERTS).toList();
    Charts charts = new Charts();
    Set<String> streams = charts.follow(listed.stream().limit(CHARTED_ALERTS).toList());
    return drawn(view, listed, charts, streams).set("incident", chosen.row());
  }

  private ObjectNode stream(FleetView view, String name) {
    List<Episode<String>> alerts = view.alertsOf(name, LISTED_ALERTS);
    if (alerts.isEmpty() && !view.hasStream(name)) {
      throw new RunException("the job knows no stream named " + Quote.of(name));
    }
    Charts charts = new Charts();
    charts.follow(alerts);
    charts.follow(name);
    return drawn(view, alerts, charts, Set.of(name));
  }

  /** Without the broker there are no windows, and the alerts are still shown. */
  private ObjectNode drawn(
      FleetView view, List<Episode<String>> alerts, Charts charts, Set<String> streams) {
    for (String stream : topics.trouble().isEmpty() ? streams : Set.<String>of()) {
      job.windows()
          .windowsOf(stream, MOST_WINDOWS)
          .forEach(status -> charts.add(requireNonNull(status.score())));
    }
    ObjectNode json = PageData.of(alerts, charts);
    for (JsonNode alert : json.path("alerts")) {
      view.faultOf(alert.path("id").asText())
          .ifPresent(name -> ((ObjectNode) alert).put("fault", name));
    }
    return json;
  }

  record Neighbour(String stream, Span window, double distance) {}

  private List<Neighbour> similar(String stream, long time) {
    requireBroker();
    Set<String> listed = new HashSet<>(Set.of(stream));
    return job.windows().similar(stream, time, SIMILAR_WINDOWS).nearest().stream()
        .filter(match -> listed.add(match.key().stream()))
        .limit(SIMILAR_STREAMS)
        .map(match -> new Neighbour(match.key().stream(), match.key().window(), match.distance()))
        .toList();
  }

  /** A pattern that was typed, or those that fit just a stream, an alert or an incident. */
  private static List<String> patternsFor(FleetView view, UnaryOperator<String> text) {
    if (!text.apply("pattern").isBlank()) {
      return List.of(text.apply("pattern").strip());
    }
    Set<String> names =
        text.apply("stream").isEmpty()
            ? view.find(text.apply("incident"), text.apply("alert")).alerts().stream()
                .map(alert -> alert.first().stream())
                .collect(Collectors.toSet())
            : Set.of(text.apply("stream"));
    List<String> patterns = StreamPatterns.fitting(names, view.streamNames());
    if (patterns.size() > MOST_PATTERNS) {
      throw new UsageException(
          "these "
              + Words.count(names.size(), "stream")
              + " are too many to name one by one; type a pattern");
    }
    return patterns;
  }

  private static long duration(String text) {
    try {
      return Values.positiveMillis(text.strip());
    } catch (IllegalArgumentException wrong) {
      throw new UsageException(
          Quote.of(text) + " is not a duration; write one such as 30m, 2h or 1d");
    }
  }

  /** Sends a command for each of the request's patterns. */
  private Map<String, String> send(JsonNode asked, Function<String, Command> command) {
    List<Command> commands =
        asked.path("patterns").valueStream().map(JsonNode::asText).map(command).toList();
    if (commands.isEmpty() || commands.size() > MOST_PATTERNS) {
      throw new UsageException("give 1 to " + MOST_PATTERNS + " patterns");
    }
    return send(() -> commands);
  }

  private Map<String, String> send(Supplier<List<? extends Command>> commands) {
    requireBroker();
    List<ControlJson.Answer> answers = job.send("console", commands.get());
    List<ControlJson.Answer> refused =
        answers.stream().filter(answer -> !answer.applied()).toList();
    int others = answers.size() - Math.max(1, refused.size());
    if (!refused.isEmpty()) {
      throw new RunException(
          refused.get(0).message()
              + (others == 0 ? "" : " (" + others + " of " + answers.size() + " were applied)"));
    }
    return Map.of(
        "message",
        answers.get(0).message() + (others == 0 ? "" : " The same for " + others + " more."));
  }

  private void requireBroker() {
    Optional<String> trouble = topics.trouble();
    if (trouble.isPresent()) {
      throw new RunException(trouble.get());
    }
  }
}
