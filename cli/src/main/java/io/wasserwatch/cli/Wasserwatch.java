package io.wasserwatch.cli;

import io.wasserwatch.cli.collisions.CollisionsCommand;
import io.wasserwatch.cli.console.ConsoleCommand;
import io.wasserwatch.cli.control.ChangeCommand;
import io.wasserwatch.cli.control.StatusCommand;
import io.wasserwatch.cli.demo.DemoCommand;
import io.wasserwatch.cli.file.CompareCommand;
import io.wasserwatch.cli.file.InspectCommand;
import io.wasserwatch.cli.run.EvaluateCommand;
import io.wasserwatch.cli.run.PeersCommand;
import io.wasserwatch.cli.run.RunCommand;
import io.wasserwatch.cli.run.SimilarCommand;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.topic.AlertsCommand;
import io.wasserwatch.cli.topic.BrokerCommand;
import io.wasserwatch.cli.topic.SendCommand;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Flags;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Finds the command, runs it, and turns a failure into one line and an exit code. */
@Command(
    name = "wasserwatch",
    mixinStandardHelpOptions = true,
    description = "Watches sensor streams for drift and near-duplicates, in files and on Kafka.",
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExamples:%n",
    footer = {"  wasserwatch demo", "  wasserwatch run readings.csv", "  wasserwatch run --help"})
public final class Wasserwatch {
  private static final int FAILURE = 1;
  private static final int WRONG_USAGE = 2;

  private Wasserwatch() {}

  public static void main(String[] args) {
    System.exit(run(Terminal.ofProcess(), args));
  }

  /** Runs one command line, and returns its exit code. */
  public static int run(Terminal terminal, String... args) {
    return run(commands(terminal), terminal, args);
  }

  /** Runs a command line of the given grammar, and returns its exit code. */
  public static int run(CommandLine line, Terminal terminal, String... args) {
    try {
      ParseResult parsed = line.parseArgs(withHelpAsFlag(args));
      if (CommandLine.executeHelpRequest(parsed) != null) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        line.usage(terminal.err());
        return WRONG_USAGE;
      }
      ((Subcommand) parsed.subcommand().commandSpec().userObject()).execute(terminal);
      return 0;
    } catch (ParameterException wrong) {
      terminal.error(Flags.explain(wrong));
      return WRONG_USAGE;
    } catch (UsageException wrong) {
      terminal.error(String.valueOf(wrong.getMessage()));
      return WRONG_USAGE;
    } catch (CancellationException stopped) {
      terminal.error(String.valueOf(stopped.getMessage()));
      return StopRequest.INTERRUPTED;
    } catch (Exception | OutOfMemoryError failure) {
      terminal.error(Failures.explain(failure));
      return FAILURE;
    } finally {
      terminal.out().flush();
    }
  }

  /** Takes {@code help run} for {@code run --help}. */
  private static String[] withHelpAsFlag(String[] args) {
    return args.length > 0 && args[0].equals("help")
        ? Stream.concat(Arrays.stream(args).skip(1), Stream.of("--help")).toArray(String[]::new)
        : args;
  }

  /** The whole command line's grammar, with any commands that a checkout adds. */
  public static CommandLine commands(Terminal terminal, Subcommand... more) {
    CommandLine line = new CommandLine(new Wasserwatch());
    line.getCommandSpec()
        .version("wasserwatch " + Wasserwatch.class.getPackage().getImplementationVersion());
    for (Subcommand command :
        List.of(
            new DemoCommand(),
            new RunCommand(),
            new EvaluateCommand(),
            new InspectCommand(),
            new CompareCommand(),
            new SimilarCommand(),
            new PeersCommand(),
            new BrokerCommand(),
            new SendCommand(),
            new AlertsCommand(),
            new StatusCommand(),
            new ChangeCommand.SilenceCommand(),
            new ChangeCommand.FeedbackCommand(),
            new ChangeCommand.RelearnCommand(),
            new ChangeCommand.ConfigureCommand(),
            new ConsoleCommand(),
            new CollisionsCommand())) {
      line.addSubcommand(command.grammar());
    }
    Arrays.stream(more).forEach(command -> line.addSubcommand(command.grammar()));
    return line.setOut(terminal.out())
        .setErr(terminal.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(30)
        .setUsageHelpWidth(100);
  }
}
