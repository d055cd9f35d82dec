package io.wasserwatch.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.file.DeadLetters;
import io.wasserwatch.cli.file.OutputFile;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.report.Report;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.RowNames;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.sink.ScoreJson;
import io.wasserwatch.job.stream.History;
import io.wasserwatch.job.stream.Scoring;
import io.wasserwatch.job.stream.WindowNotices;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a run leaves on this machine beside its alerts: files, and the closing summary. */
final class Outputs implements AutoCloseable {
  private final Session session;
  private final DeadLetters deadLetters;
  private final WindowNotices windows;
  private final Set<String> notices = Collections.synchronizedSet(new LinkedHashSet<>());

  /** The configuration's groups and patterns that some stream has fitted. */
  private final BitSet usedScopes = new BitSet();

  /** The new streams that began with a history; null without one, and once they are counted. */
  private @Nullable Set<String> withHistory;

  private volatile long firstStreamAt;

  private final @Nullable OutputFile scores;
  private final @Nullable Report report;

  Outputs(Session session) throws IOException {
    this.session = session;
    Settings settings = session.settings();

    report = settings.has(LocalOptions.REPORT) ? report(session) : null;
    deadLetters = new DeadLetters(session);
    windows = new WindowNotices(settings);
    withHistory = settings.has(DriftOptions.LEARN_FROM) ? new HashSet<>() : null;
    scores =
        settings.has(LocalOptions.SCORES)
            ? new OutputFile(settings.get(LocalOptions.SCORES), settings)
            : null;
  }

  private static Report report(Session session) throws IOException {
    Path page = session.settings().get(LocalOptions.REPORT);
    return KafkaOptions.isLive(session.settings())
        ? Report.ofLiveRun(page, session.scratch())
        : Report.ofBoundedRun(page, session.scratch());
  }

  /** Whether anything here has a use for scores. */
  static Scoring scoring(Settings settings) {
    return settings.has(LocalOptions.SCORES) || settings.has(LocalOptions.REPORT)
        ? Scoring.ON
        : Scoring.OFF;
  }

  /** The sinks are there whatever the options say, so that state restores under any. */
  void attach(LocalJob job, Topology.Results results, Summary summary, Consumer<JsonNode> alerts) {
    History history = results.history();
    history.notes().forEach(session.terminal()::say);
    job.deliver(results.alerts(), "local-alerts", summary::note);
    Consumer<JsonNode> readers = report == null ? alerts : alerts.andThen(report::add);
    job.deliver(
        results.alertRecords(),
        "local-alert-records",
        alert -> readers.accept(JsonAlerts.parse(new String(alert.json(), UTF_8))));
    job.deliver(results.deadLetters(), "local-dead-letters", deadLetters::add);
    job.deliver(results.scores(), "local-scores", this::take);
    job.deliver(
        results.decisions(),
        "local-auto-windows",
        decision -> {
          Series series = decision.series();
          if (series.spec().unit() == WindowSpec.Unit.TIME
              || series.spec().unit() == WindowSpec.Unit.COUNT) {
            summary.noteSensor(series);
          }
          windows.add(decision);
          noteStream(series, history.streams().specOf(series.key()).isPresent());
        });
    job.deliver(results.notices(), "local-notices", notices::add);
  }

  private synchronized void noteStream(Series series, boolean hasHistory) {
    if (hasHistory && withHistory != null) {
      withHistory.add(series.stream());
    }
    usedScopes.or(session.settings().scopesOf(series.stream(), series.group()));
    firstStreamAt = firstStreamAt == 0 ? System.currentTimeMillis() : firstStreamAt;
  }

  /** Says, once, what the configuration and the history have to do with the streams that came. */
  private synchronized void sayWhatFits() {
    if (firstStreamAt == 0) {
      return;
    }
    Terminal terminal = session.terminal();
    List<String> names = session.settings().scopeNames();
    for (int i = usedScopes.nextClearBit(0); i < names.size(); i = usedScopes.nextClearBit(i)) {
      terminal.warn("'" + names.get(i) + "' in the --config file fits no stream so far");
      usedScopes.set(i);
    }
    if (withHistory != null && withHistory.isEmpty()) {
      terminal.warn(
          "--learn-from fits no new stream so far; 'wasserwatch inspect' lists its streams' names");
    } else if (withHistory != null) {
      terminal.say("The history fits " + Words.count(withHistory.size(), "stream") + ".");
    }
    withHistory = null;
  }

  private void sayNotices() {
    synchronized (notices) {
      notices.forEach(session.terminal()::say);
      notices.clear();
    }
  }

  private void take(Score score) {
    if (scores != null) {
      scores.add(ScoreJson.of(score).toString().getBytes(UTF_8));
    }
    if (report != null) {
      report.add(score);
    }
  }

  void nameRows(RowNames rows) {
    if (report != null) {
      report.nameRows(rows);
    }
  }

  DeadLetters deadLetters() {
    return deadLetters;
  }

  /** Says what the job has found out since the last call, as far as that is due. */
  void tellNews() {
    sayNotices();
    if (System.currentTimeMillis() - firstStreamAt > 60_000) {
      sayWhatFits();
    }
    windows.due(System.currentTimeMillis()).forEach(session.terminal()::say);
  }

  void finish(Summary summary) {
    Settings settings = session.settings();
    windows.remaining().forEach(session.terminal()::say);
    summary.lines().forEach(session.terminal()::say);
    sayNotices();
    sayWhatFits();
    deadLetters.report(
        settings.has(KafkaOptions.KAFKA)
            ? KafkaOptions.output(settings, KafkaOptions.DEAD_LETTER_TOPIC).orElse(null)
            : null);
  }

  /** Writes the report, if one is wanted, and returns the line that says where it is. */
  Optional<String> writeReport(String input, JobMetrics metrics) {
    if (report == null) {
      return Optional.empty();
    }
    report.write(
        input,
        metrics.of(GaugeName.STREAMS).sum(),
        metrics.of(CounterName.WINDOWS),
        session.terminal().transcript());
    return Optional.of(
        "The report, to open in a browser: " + session.settings().get(LocalOptions.REPORT));
  }

  /** What a run on Kafka reads, for a sentence. */
  static String topics(Settings settings) {
    List<String> topics = KafkaOptions.inputTopics(settings);
    return "Kafka: " + settings.text(KafkaOptions.TOPIC_PATTERN).orElse(Words.some(topics, 3));
  }

  @Override
  public void close() throws IOException {
    try (scores;
        report) {
      deadLetters.close();
    }
  }
}
