package io.wasserwatch.cli.topic;

import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch send}. */
@Command(
    name = "send",
    header = "Put files on a Kafka topic.",
    description =
        "Writes native records in the order of time, keyed by stream. A missing topic is created.",
    footer = "  wasserwatch send readings.csv --kafka localhost:9092 --topic readings")
public final class SendCommand extends Subcommand {
  /** About the heap that an observation takes beside its numbers. */
  private static final int OVERHEAD = 120;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  private final List<Observation> held = new ArrayList<>();
  private long bytesHeld;
  private long sent;
  private long latestSent = Long.MIN_VALUE;
  private boolean disordered;

  @Override
  protected List<Section> sections() {
    return List.of(
        KafkaOptions.BROKER_SECTION,
        KafkaOptions.SECTION.only(KafkaOptions.TOPIC),
        InputOptions.SECTION,
        LocalOptions.SECTION.only(LocalOptions.DEAD_LETTERS));
  }

  @Override
  protected void run(Session session) throws IOException {
    List<String> topics = KafkaOptions.inputTopics(session.settings());
    if (topics.size() != 1) {
      throw new UsageException("name the one topic to write with --topic");
    }
    // Wrong usage must show before standard input is waited for.
    KafkaOptions.brokers(session.settings());
    Inputs inputs = new Inputs(paths, session);
    BrokerWatch.ask(session, Topics::names);
    try (Sender sender = new Sender(session.settings(), topics.get(0))) {
      inputs.read(
          observation -> {
            held.add(observation);
            bytesHeld += OVERHEAD + (long) Double.BYTES * observation.numbers().length;
            if (bytesHeld > Runtime.getRuntime().maxMemory() / 2) {
              sendHeld(sender);
            }
          });
      sendHeld(sender);
    }
    inputs.warn();
    if (disordered) {
      session
          .terminal()
          .warn(
              "the input is too large to sort in memory; read the topic with --until-end, where no record is late");
    }
    session.terminal().say("Sent " + Words.count(sent, "record") + " to " + topics.get(0) + ".");
  }

  private void sendHeld(Sender sender) {
    held.sort(Comparator.comparingLong(Observation::time));
    for (Observation observation : held) {
      disordered |= observation.time() < latestSent;
      latestSent = observation.time();
      sender.send(observation);
    }
    sender.flush();
    sent += held.size();
    held.clear();
    bytesHeld = 0;
  }
}
