package io.wasserwatch.cli.run;

import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.MemoryWatch;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch run}. */
@Command(
    name = "run",
    header = "Look for drift and near-duplicates, in files or on Kafka.",
    description =
        "Rows may come in any order. With --kafka it runs until it is stopped, and writes alerts to a topic too.",
    footer = {
      "  wasserwatch run readings.csv",
      "  wasserwatch run exports/ --window 1h --warm-up 1d",
      "  wasserwatch run --kafka localhost:9092 --topic readings"
    })
public final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "0..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  @Override
  protected List<Section> sections() {
    return LocalOptions.withThoseOfTheJob();
  }

  @Override
  protected void run(Session session) throws Exception {
    Settings settings = session.settings();
    JobOptions.check(settings);
    if (paths.isEmpty() != settings.has(KafkaOptions.KAFKA)) {
      throw new UsageException(
          "give either files, or --kafka HOST:PORT and --topic TOPIC; see 'wasserwatch run --help'");
    }
    boolean live = paths.isEmpty() && !settings.get(KafkaOptions.UNTIL_END);
    if (!live && settings.has(LocalOptions.STATE_DIR)) {
      throw new UsageException(
          "--state-dir is for a live job; files and --until-end are always read from the start");
    }
    if (!paths.isEmpty() && settings.has(KafkaOptions.SCORES_TOPIC)) {
      throw new UsageException("--scores-topic needs --kafka; for files, use --scores FILE");
    }
    for (Option<?> option : List.of(LocalOptions.WEB_UI, LocalOptions.METRICS_PORT)) {
      if (!live && settings.find(option).filter(value -> !value.equals(false)).isPresent()) {
        throw new UsageException(
            option.flag() + " is for a live job, with --kafka and without --until-end");
      }
    }
    if (live) {
      MemoryWatch.run(session, howToResume(settings), () -> LiveRun.untilStopped(session));
    } else if (paths.isEmpty()) {
      MemoryWatch.run(session, "", () -> BoundedRun.onKafka(session));
    } else {
      MemoryWatch.run(session, "", () -> BoundedRun.onFiles(new Inputs(paths, session), session));
    }
  }

  private static String howToResume(Settings settings) {
    boolean onDisk =
        settings.find(FlinkOptions.STATE_BACKEND).equals(Optional.of(FlinkOptions.Backend.ROCKSDB));
    return ", and the job resumes from its last checkpoint"
        + (onDisk
            ? ""
            : ". To move its state to disk, then stop it with Ctrl-C and start it with --state-backend rocksdb");
  }
}
