package io.wasserwatch.cli.control;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.option.parser.ConfigFile;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** A command that changes something in a running job, and returns when the job has applied it. */
public abstract class ChangeCommand extends Subcommand {
  @Override
  protected final List<Section> sections() {
    return JobClient.sections();
  }

  static void send(JobClient job, List<? extends Command> commands) {
    Session session = job.session();
    for (ControlJson.Answer answer : job.send(System.getProperty("user.name"), commands)) {
      if (!answer.applied()) {
        throw new RunException(answer.message());
      }
      session
          .terminal()
          .result(session.json() ? ControlJson.write(answer) : Terminal.plain(answer.message()));
    }
  }

  /** A pattern that fits nothing may be meant for streams to come, so it is not refused. */
  static void sendForStreams(Session session, String pattern, Command command) {
    JobClient job = JobClient.connect(session);
    send(job, List.of(command));
    Terminal terminal = session.terminal();
    int streams = job.streams(new Glob(pattern)).size();
    if (streams == 0) {
      terminal.warn(
          "no stream fits "
              + Quote.of(pattern)
              + " so far; 'wasserwatch status --stream \"*\"' lists them");
    } else {
      terminal.say("The pattern fits " + Words.count(streams, "stream") + ".");
    }
  }

  /** {@code wasserwatch silence}. */
  @CommandLine.Command(
      name = "silence",
      header = "Silence streams for planned work, or list the silences.",
      description =
          "The streams' open alerts end. Until the silence does, they raise nothing and learn nothing; what is still wrong then alerts again.",
      footer = {
        "  wasserwatch silence 'pump-7/*' --for 2h --comment 'new seal' --kafka localhost:9092",
        "  wasserwatch silence 'pump-7/*' --end --kafka localhost:9092",
        "  wasserwatch silence --kafka localhost:9092"
      })
  public static final class SilenceCommand extends ChangeCommand {
    @Parameters(
        paramLabel = "PATTERN",
        arity = "0..1",
        description = "The streams, with * for any text. Without it, the silences are listed.")
    private @Nullable String pattern;

    @CommandLine.Option(
        names = "--for",
        paramLabel = "DURATION",
        description = "How long, such as 30m or 2h.")
    private @Nullable String duration;

    @CommandLine.Option(
        names = "--comment",
        paramLabel = "TEXT",
        description = "Why, for the record.")
    private String comment = "";

    @CommandLine.Option(
        names = "--end",
        description = "End the silences with this pattern now; '*' ends all.")
    private boolean end;

    @Override
    protected void run(Session session) {
      if (pattern == null && duration == null && !end) {
        list(session);
      } else if (pattern == null || end == (duration != null)) {
        throw new UsageException("give a PATTERN, and either --for DURATION or --end");
      } else if (duration == null) {
        send(JobClient.connect(session), List.of(new Command.EndSilence(pattern)));
      } else {
        sendForStreams(session, pattern, new Command.Silence(pattern, millis(duration), comment));
      }
    }

    private static long millis(String text) {
      try {
        return Values.positiveMillis(text);
      } catch (IllegalArgumentException wrong) {
        throw new UsageException("--for: " + wrong.getMessage());
      }
    }

    record Listed(String pattern, String until, String by, String comment) {}

    private static void list(Session session) {
      Terminal terminal = session.terminal();
      List<Controls.Silenced> silences =
          JobClient.connect(session).requireStatus().silencesAt(System.currentTimeMillis());
      Table table = new Table("pattern", "until", "by", "comment");
      for (Controls.Silenced one : silences) {
        Instant until = Instant.ofEpochMilli(one.until());
        table.add(one.streams().pattern(), Words.time(until), one.by(), one.comment());
        if (session.json()) {
          terminal.result(
              ControlJson.write(
                  new Listed(one.streams().pattern(), until.toString(), one.by(), one.comment())));
        }
      }
      if (silences.isEmpty()) {
        terminal.say("Nothing is silenced.");
      } else if (!session.json()) {
        table.print(terminal::result);
      }
    }
  }

  /** {@code wasserwatch feedback}. */
  @CommandLine.Command(
      name = "feedback",
      header = "Tell the job that an alert was false, or showed a known fault.",
      footer = {
        "  wasserwatch feedback 5e1c09aa --normal --kafka localhost:9092",
        "  wasserwatch feedback 5e1c09aa --fault 'worn seal' --kafka localhost:9092"
      })
  public static final class FeedbackCommand extends ChangeCommand {
    @Parameters(
        paramLabel = "ID",
        description = "That of an alert or an incident, open or not, or its first 8 characters.")
    private String id = "";

    @CommandLine.Option(
        names = "--normal",
        description = "End it. What it showed is normal from now on.")
    private boolean normal;

    @CommandLine.Option(
        names = "--fault",
        paramLabel = "NAME",
        description =
            "What it showed never becomes normal, and later alerts say that they resemble it.")
    private String fault = "";

    @Override
    protected void run(Session session) {
      if (normal != fault.isBlank()) {
        throw new UsageException("give either --normal or --fault NAME");
      }
      JobClient job = JobClient.connect(session);
      send(job, job.feedback(id, fault.strip()));
    }
  }

  /** {@code wasserwatch relearn}. */
  @CommandLine.Command(
      name = "relearn",
      header = "Have streams learn a new baseline, as after a repair.",
      footer = "  wasserwatch relearn 'pump-7/*' --kafka localhost:9092")
  public static final class RelearnCommand extends ChangeCommand {
    @Parameters(paramLabel = "PATTERN", description = "The streams, with * for any text.")
    private String pattern = "";

    @Override
    protected void run(Session session) {
      sendForStreams(session, pattern, new Command.Relearn(pattern));
    }
  }

  /** {@code wasserwatch configure}. */
  @CommandLine.Command(
      name = "configure",
      header = "Replace a running job's detection options, with no restart.",
      description =
          "A detection option that the file leaves out goes back to its default. The file's options for input, Kafka and Flink are not sent.",
      footer = "  wasserwatch configure wasserwatch.yaml --kafka localhost:9092")
  public static final class ConfigureCommand extends ChangeCommand {
    @Parameters(paramLabel = "FILE", description = "A file such as --config takes.")
    private Path file = Path.of("");

    @CommandLine.Option(
        names = "--dry-run",
        description = "Show what the file would change, and change nothing.")
    private boolean isDryRun;

    @Override
    protected void run(Session session) {
      Command command =
          Command.Configure.of(ConfigFile.read(file, LocalOptions.withThoseOfTheJob()));
      JobClient job = JobClient.connect(session);
      if (!isDryRun) {
        send(job, List.of(command));
        return;
      }
      ControlJson.JobStatus status = job.requireStatus();
      Controls after =
          status
              .options()
              .after(new ControlJson.Request("", 0, command), 0, 0, Settings.of(status.started()))
              .controls();
      String message =
          "Would configure: " + Controls.changes(status.configured(), after.configured()) + ".";
      session
          .terminal()
          .result(
              session.json()
                  ? ControlJson.write(new DryRun(false, message))
                  : Terminal.plain(message));
    }

    /** Has the fields that tell what became of a command. */
    record DryRun(boolean applied, String message) {}
  }
}
