package io.wasserwatch.cli.topic;

import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.option.Section;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code wasserwatch alerts}. */
@Command(
    name = "alerts",
    header = "Follow the alerts topic.",
    description = "Prints each committed alert, until it is stopped or with --until-end.",
    footer = {
      "  wasserwatch alerts --kafka localhost:9092",
      "  wasserwatch alerts --kafka localhost:9092 --until-end --output json"
    })
public final class AlertsCommand extends Subcommand {
  // In a shared --config file, 'topic' is the job's input, so this is not that option.
  @CommandLine.Option(
      names = "--topic",
      paramLabel = "TOPIC",
      description = "The same as --alerts-topic.")
  private @Nullable String topic;

  @Override
  protected List<Section> sections() {
    return List.of(
        KafkaOptions.BROKER_SECTION,
        KafkaOptions.SECTION.only(
            KafkaOptions.ALERTS_TOPIC, KafkaOptions.FROM, KafkaOptions.UNTIL_END));
  }

  @Override
  protected void run(Session given) throws InterruptedException {
    Session session =
        topic == null ? given : given.with(given.settings().with(KafkaOptions.ALERTS_TOPIC, topic));
    try (AlertFeed feed = new AlertFeed(session)) {
      feed.rest().forEach(session::print);
      if (session.settings().get(KafkaOptions.UNTIL_END)) {
        return;
      }
      StopRequest stop = StopRequest.listen();
      session.terminal().say("Waiting for alerts. Ctrl-C stops.");
      // Checking flushes the output, and notices a closed pipe.
      while (!session.terminal().out().checkError() && !stop.within(Duration.ZERO)) {
        feed.poll(Duration.ofMillis(200)).forEach(session::print);
      }
    }
  }
}
