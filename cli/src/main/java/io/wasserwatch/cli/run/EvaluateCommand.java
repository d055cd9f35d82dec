package io.wasserwatch.cli.run;

import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.report.Report;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.MemoryWatch;
import io.wasserwatch.cli.terminal.OutputPaths;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.topic.BrokerWatch;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.label.IncidentLabel;
import io.wasserwatch.format.label.LabelFile;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch evaluate}. */
@CommandLine.Command(
    name = "evaluate",
    header = "Count what some options would have found of known incidents.",
    description =
        "An incident is found by an alert that fires from its start to one window after its end. Any other alert is false. The alerts are those of 'run', on files or on what a topic holds.",
    footer = {
      "  wasserwatch evaluate readings.csv --labels incidents.csv --report report.html",
      "  wasserwatch evaluate exports/ --labels incidents.csv --try sensitivity=low,high --try window=5m,1h"
    })
public final class EvaluateCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "0..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  @CommandLine.Option(
      names = "--labels",
      paramLabel = "TABLE",
      required = true,
      description = "The incidents, with the columns stream (a name or a pattern), start and end.")
  private Path labels = Path.of("");

  @CommandLine.Option(
      names = "--try",
      paramLabel = "OPTION=A,B",
      description = "Values to try for an option. May be repeated, and runs each combination.")
  private List<String> tries = new ArrayList<>();

  @Override
  protected List<Section> sections() {
    return Stream.of(
            Stream.of(InputOptions.SECTION),
            JobOptions.SECTIONS.stream().filter(Section::isPerStream),
            Stream.of(
                DriftOptions.FAULT_SECTION,
                KafkaOptions.BROKER_SECTION,
                KafkaOptions.SECTION.only(KafkaOptions.TOPIC, KafkaOptions.TOPIC_PATTERN),
                FlinkOptions.SECTION.only(FlinkOptions.PARALLELISM),
                LocalOptions.SECTION.only(LocalOptions.DEAD_LETTERS, LocalOptions.REPORT)))
        .flatMap(sections -> sections)
        .toList();
  }

  @Override
  protected void run(Session session) throws Exception {
    Settings settings =
        session
            .settings()
            .with(KafkaOptions.CONTROL)
            .with(KafkaOptions.FROM)
            .with(KafkaOptions.UNTIL_END, "true");
    if (paths.isEmpty() && !settings.has(KafkaOptions.KAFKA)) {
      throw new UsageException(
          "give files, or --kafka HOST:PORT and --topic TOPIC; see 'wasserwatch evaluate --help'");
    }
    List<Combination> combinations = Combination.allOf(tries, settings);
    OutputPaths.requireApart(settings, List.of(labels));
    List<IncidentLabel> known = LabelFile.read(labels, InputOptions.of(settings));
    MemoryWatch.run(session, "", () -> evaluate(combinations, known, session.with(settings)));
  }

  private void evaluate(List<Combination> combinations, List<IncidentLabel> known, Session session)
      throws Exception {
    Terminal terminal = session.terminal();
    Inputs inputs = paths.isEmpty() ? null : new Inputs(paths, session);
    if (inputs == null) {
      BrokerWatch.ask(session, Topics::prepareJob).ifPresent(terminal::warn);
    }
    Path page = session.settings().find(LocalOptions.REPORT).orElse(null);
    try (Report report = page == null ? null : Report.ofBoundedRun(page, session.scratch());
        TrialRuns runs = new TrialRuns(inputs, session)) {
      boolean isChoice = combinations.size() > 1;
      List<List<Alert>> alerts =
          runs.run(
              combinations.stream().map(Combination::settings).toList(), isChoice ? null : report);
      Scoresheet sheet = new Scoresheet(known, runs.streams(), terminal);
      List<Scoresheet.Counts> counts =
          IntStream.range(0, alerts.size())
              .mapToObj(i -> sheet.count(combinations.get(i), alerts.get(i)))
              .toList();
      if (session.json()) {
        counts.forEach(one -> terminal.result(sheet.toJson(one).toString()));
      } else {
        sheet.toTable(counts).print(terminal::result);
      }
      Scoresheet.Counts best =
          Collections.max(
              counts,
              Comparator.<Scoresheet.Counts>comparingDouble(one -> one.all().f1())
                  .thenComparingInt(one -> -one.all().falseAlerts().size()));
      if (isChoice) {
        terminal.say(
            "The best balance of misses and false alerts: " + best.combination().flags() + ".");
      }
      if (report != null) {
        if (isChoice) {
          runs.run(List.of(best.combination().settings()), report);
        }
        report.showEvaluation(sheet.forReport(best));
        Optional.ofNullable(inputs).flatMap(Inputs::rowNames).ifPresent(report::nameRows);
        report.write(
            inputs == null ? Outputs.topics(session.settings()) : inputs.names(),
            runs.streams().size(),
            runs.windows(),
            terminal.transcript());
        terminal.say("The report, to open in a browser: " + page);
      }
    }
  }
}
