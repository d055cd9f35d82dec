package io.wasserwatch.cli.console;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.job.option.parser.Section;
import java.util.List;
import picocli.CommandLine;

/** {@code wasserwatch console}. */
@CommandLine.Command(
    name = "console",
    header = "Serve a live web page of a job that runs with --control.",
    description =
        "It shows incidents and the fleet, and has buttons for the commands. It demands the token in the environment variable "
            + ConsoleCommand.TOKEN
            + ". If that is not set, it makes one and prints a link that holds it.",
    footer = "  wasserwatch console --kafka localhost:9092")
public final class ConsoleCommand extends Subcommand {
  static final String TOKEN = "WASSERWATCH_CONSOLE_TOKEN";

  @CommandLine.Option(names = "--port", paramLabel = "N", description = "Default: 8470.")
  private int port = 8470;

  @CommandLine.Option(names = "--host", paramLabel = "ADDRESS", description = "Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Override
  protected List<Section> sections() {
    return JobClient.sections();
  }

  @Override
  protected void run(Session session) throws Exception {
    String token = requireNonNullElse(System.getenv(TOKEN), "").strip();
    try (ConsoleServer console =
        new ConsoleServer(session, host, port, token.isEmpty() ? null : token)) {
      StopRequest stop = StopRequest.listen();
      session.terminal().say("The console is at " + console.link() + " Ctrl-C stops.");
      stop.await();
    }
  }
}
