package io.wasserwatch.cli.terminal;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** A command of {@code wasserwatch}. */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    descriptionHeading = "%n",
    parameterListHeading = "%n",
    footerHeading = "%nExamples:%n")
public abstract class Subcommand {
  private enum Output {
    TEXT,
    JSON
  }

  @CommandLine.Option(
      names = "--output",
      paramLabel = "FORM",
      description = "text, the default on a terminal, or json (JSON Lines), the default in a pipe.")
  private @Nullable Output output;

  @CommandLine.Option(names = "--verbose", description = "Show Flink's and Kafka's logs.")
  private boolean verbose;

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // Picocli acts on it.
  private boolean help;

  @CommandLine.Spec private @Nullable CommandSpec spec;

  private @Nullable Flags flags;

  /** The shared options that this command offers as flags. */
  protected List<Section> sections() {
    return List.of();
  }

  protected abstract void run(Session session) throws Exception;

  public final CommandLine grammar() {
    CommandLine line = new CommandLine(this);
    if (!sections().isEmpty()) {
      flags = new Flags(line.getCommandSpec(), sections(), LocalOptions.withThoseOfTheJob());
    }
    return line;
  }

  /** What the parsed command line gave. */
  public final Settings settings() {
    return flags == null ? Settings.DEFAULTS : flags.settings();
  }

  public final void execute(Terminal terminal) throws Exception {
    Settings settings = settings();
    boolean json = output == null ? !terminal.outIsScreen() : output == Output.JSON;
    OutputPaths.check(settings, pathsToRead());
    try (Scratch scratch = new Scratch()) {
      Logs.direct(
          verbose, settings.find(LocalOptions.LOG_FILE).orElse(scratch.folder().resolve("log")));
      try {
        run(new Session(terminal, settings, json, scratch.folder()));
      } catch (Exception failure) {
        Failures.log(failure);
        throw failure;
      }
    }
  }

  /** The command's files and folders, and its {@code --config}. */
  private List<Path> pathsToRead() {
    CommandSpec parsed = requireNonNull(spec);
    return Stream.concat(
            parsed.positionalParameters().stream(),
            Stream.ofNullable(parsed.findOption("--config")))
        .filter(argument -> !Set.of("STREAM", "PATTERN", "ID").contains(argument.paramLabel()))
        .flatMap(argument -> argument.originalStringValues().stream())
        .map(Path::of)
        .toList();
  }
}
