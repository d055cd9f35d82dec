package io.wasserwatch.cli.demo;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.console.ConsoleServer;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.run.LiveRun;
import io.wasserwatch.cli.terminal.AlertPrinter;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.topic.AlertFeed;
import io.wasserwatch.cli.topic.Sender;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code wasserwatch demo}. */
@Command(
    name = "demo",
    header = "Watch a generated waterworks with planted faults, through a real Kafka broker.",
    description =
        "Starts a broker and the job, feeds them an hour of data in seconds, and prints the alerts that a consumer receives. Outliers and joint drift are switched on, and every other option is at its default. With --kafka it only feeds that broker's topic "
            + DemoFeed.TOPIC
            + ", and goes on in real time until it is stopped.",
    footer = {
      "  wasserwatch demo",
      "  wasserwatch demo --console",
      "  wasserwatch demo --output json",
      "  wasserwatch demo --kafka localhost:9092"
    })
public final class DemoCommand extends Subcommand {
  private static final String TOPIC = "readings";

  private static final Duration PAUSE = Duration.ofMillis(10);
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private static final Path USUAL_REPORT = Path.of("wasserwatch-report.html");

  @CommandLine.Option(
      names = "--report",
      paramLabel = "FILE",
      description =
          "Where the report goes. Default: wasserwatch-report.html in the working folder.")
  private @Nullable Path report;

  @CommandLine.Option(
      names = "--console",
      description = "Keep the fleet running, with the console on a free port, until it is stopped.")
  private boolean console;

  @Override
  protected List<Section> sections() {
    return List.of(KafkaOptions.BROKER_SECTION);
  }

  @Override
  protected void run(Session given) throws Exception {
    if (given.settings().find(KafkaOptions.KAFKA).isPresent()) {
      if (report != null || console) {
        throw new UsageException(
            "with --kafka the demo runs no job; leave out --report and --console");
      }
      DemoFeed.run(given, StopRequest.listen());
      return;
    }
    if (console) {
      runWithConsole(given);
      return;
    }
    Terminal terminal = given.terminal();
    Settings settings = withReport(given);
    Optional<String> whereToLook;
    terminal.say("Starting Kafka and Flink...");
    Instant end = Instant.now().truncatedTo(ChronoUnit.MINUTES);
    Instant start = end.minusSeconds(Waterworks.SECONDS);
    List<JsonNode> alerts = new ArrayList<>();
    try (DemoBroker broker = new DemoBroker(given.scratch())) {
      Session session = given.with(onBroker(settings, broker, TOPIC));
      AlertPrinter printer = new AlertPrinter(session);
      Consumer<JsonNode> shown = printer.andThen(alerts::add);
      try (Sender sender = new Sender(session.settings(), TOPIC);
          LiveRun job = new LiveRun(session, readFromTheTopic -> {});
          AlertFeed feed = new AlertFeed(session)) {
        job.start();
        terminal.say(
            "Feeding the last hour of a waterworks: readings, vibration batches and valve curves.");
        Consumer<Duration> follow =
            wait -> {
              feed.pollAllPartitions(wait).forEach(shown);
              printer.flush();
            };
        sendHour(start, sender, () -> follow.accept(PAUSE));
        awaitWatermark(end.minusSeconds(60), job, () -> follow.accept(Duration.ofMillis(200)));
        job.stop();
        feed.rest().forEach(shown);
        printer.flush();
        job.summarize();
        whereToLook =
            job.writeReport("Demo: an hour of a generated waterworks, with planted faults");
      }
    }
    Consumer<String> lines = given.json() ? terminal::say : terminal::result;
    Scorecard.print(alerts, start, lines);
    whereToLook.ifPresent(lines);
  }

  private static Settings onBroker(Settings settings, DemoBroker broker, String topic) {
    return broker
        .addTo(settings)
        .with(KafkaOptions.TOPIC, topic)
        .with(DetectionOptions.DETECT, "drift,near-duplicate,silent,outlier,joint")
        .with(FlinkOptions.CHECKPOINT_INTERVAL, "1s");
  }

  private static void runWithConsole(Session given) throws Exception {
    given.terminal().say("Starting Kafka and Flink...");
    try (DemoBroker broker = new DemoBroker(given.scratch())) {
      Session session =
          given.with(
              onBroker(given.settings(), broker, DemoFeed.TOPIC)
                  .with(KafkaOptions.CONTROL, "true"));
      try (Topics topics = new Topics(session.settings())) {
        topics.create(List.of(DemoFeed.TOPIC));
      }
      try (LiveRun job = new LiveRun(session, shownOnThePage -> {});
          ConsoleServer page = new ConsoleServer(session, "127.0.0.1", 0, null)) {
        job.start();
        given.terminal().say("The console is at " + page.link());
        given.terminal().say("Commands work too: wasserwatch status " + broker.flags());
        DemoFeed.run(session, StopRequest.listen());
        job.stop();
      }
    }
  }

  /** A working folder that is read-only, as in a container, costs the report and not the demo. */
  private Settings withReport(Session given) {
    if (report == null && !Files.isWritable(Path.of("."))) {
      given
          .terminal()
          .warn("no report, as the working folder is read-only; --report FILE moves it");
      return given.settings();
    }
    return given
        .settings()
        .with(LocalOptions.REPORT, requireNonNullElse(report, USUAL_REPORT).toString());
  }

  private static void sendHour(Instant start, Sender sender, Runnable meanwhile) {
    Waterworks fleet = new Waterworks(start.toEpochMilli());
    for (int second = 1; second <= Waterworks.SECONDS; second++) {
      fleet.next().forEach(sender::send);
      if (second % Waterworks.BURST == 0) {
        sender.flush();
        meanwhile.run();
      }
    }
  }

  private static void awaitWatermark(Instant time, LiveRun job, Runnable meanwhile)
      throws Exception {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!hasReached(time, job.metrics())) {
      job.check();
      meanwhile.run();
      if (Instant.now().isAfter(deadline)) {
        throw new RunException("the job did not catch up with the data; --verbose shows its log");
      }
    }
  }

  /** The lag is 0 until there is a watermark. */
  private static boolean hasReached(Instant time, JobMetrics metrics) {
    long lag = metrics.of(GaugeName.EVENT_TIME_LAG).max().orElse(0);
    return lag > 0 && !Instant.now().minusMillis(lag).isBefore(time);
  }
}
