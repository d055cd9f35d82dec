package io.wasserwatch.cli.topic;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.error.UsageException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code wasserwatch broker}. */
@Command(
    name = "broker",
    header = "Run a Kafka broker on this machine, to try things out.",
    description = "It listens on loopback, and creates topics on first use with three partitions.",
    footer = {"  wasserwatch broker", "  wasserwatch broker --port 19092 --data-dir topics"})
public final class BrokerCommand extends Subcommand {
  @CommandLine.Option(names = "--port", paramLabel = "N", description = "Default: 9092.")
  private int port = 9092;

  @CommandLine.Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "Keep the topics here. Default: they go when the broker stops.")
  private @Nullable Path folder;

  @Override
  protected void run(Session session) throws Exception {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--port must be from 1 to 65535, or 0 for any free one");
    }
    StopRequest stop = StopRequest.listen();
    try (LocalBroker broker =
        new LocalBroker(
            port, requireNonNullElse(folder, session.scratch().resolve("kafka")), Map.of())) {
      session.terminal().say("Kafka is listening on " + broker.address() + ". Ctrl-C stops.");
      stop.await();
    }
  }
}
