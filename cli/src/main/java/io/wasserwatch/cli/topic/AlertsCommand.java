package io.wasserwatch.cli.topic;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.forward.Audience;
import io.wasserwatch.cli.forward.Endpoint;
import io.wasserwatch.cli.forward.Forwarder;
import io.wasserwatch.cli.forward.Notifier;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.AlertPrinter;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.ClientProperties;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.flink.util.function.ThrowingConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code wasserwatch alerts}. */
@Command(
    name = "alerts",
    header = "Follow the alerts topic, and notify Slack, a webhook or Alertmanager.",
    description =
        "Prints each committed alert, or sends it on, until it is stopped or with --until-end. In a URL or a token, $${env:NAME} stands for a secret.",
    footer = {
      "  wasserwatch alerts --kafka localhost:9092",
      "  wasserwatch alerts --kafka localhost:9092 --until-end --output json",
      "  wasserwatch alerts --kafka localhost:9092 --alertmanager http://localhost:9093",
      "  wasserwatch alerts --kafka localhost:9092 --slack '$${env:SLACK_URL}'",
      "  wasserwatch alerts --kafka localhost:9092 --slack '$${env:PUMPS_URL}' --label team=pumps --console-url https://wasserwatch.example.com/"
    })
public final class AlertsCommand extends Subcommand {
  // In a shared --config file, 'topic' is the job's input, so this is not that option.
  @CommandLine.Option(
      names = "--topic",
      paramLabel = "TOPIC",
      description = "The same as --alerts-topic.")
  private @Nullable String topic;

  @CommandLine.Option(
      names = "--alertmanager",
      paramLabel = "URL",
      description =
          "Forward to this Alertmanager instead of printing. The whole topic is read, whatever --from says, to find what is firing. For a login, write https://USER:PASSWORD@HOST. May be repeated.")
  private List<String> alertmanagers = new ArrayList<>();

  @CommandLine.Option(
      names = "--resend",
      paramLabel = "DURATION",
      description =
          "How often Alertmanager is told again what is firing. It ends an alert after five times that without word. Default: 1m.")
  private String resend = "1m";

  @CommandLine.Option(
      names = "--webhook",
      paramLabel = "URL",
      description = "Post JSON here when an incident opens, grows worse or ends. May be repeated.")
  private List<String> webhooks = new ArrayList<>();

  @CommandLine.Option(
      names = "--slack",
      paramLabel = "URL",
      description = "The same for a Slack incoming webhook. May be repeated.")
  private List<String> slack = new ArrayList<>();

  @CommandLine.Option(
      names = "--severity",
      paramLabel = "LEVEL",
      description =
          "The least that webhooks and Slack are told of: info, warning or critical. Default: warning.")
  private Alert.Severity severity = Alert.Severity.WARNING;

  @CommandLine.Option(
      names = "--label",
      paramLabel = "NAME=VALUE",
      description =
          "Only incidents that have an alert with this label; for Alertmanager and printing, only such alerts. May be repeated: each name must fit, by any of its values.")
  private List<String> labels = new ArrayList<>();

  @CommandLine.Option(
      names = "--console-url",
      paramLabel = "URL",
      description = "Where people reach the console. Each message then links to its incident.")
  private @Nullable String consoleUrl;

  @CommandLine.Option(
      names = "--token",
      paramLabel = "TEXT",
      description = "A bearer token for --alertmanager or --webhook.")
  private @Nullable String token;

  @Override
  protected List<Section> sections() {
    return List.of(
        KafkaOptions.BROKER_SECTION,
        KafkaOptions.SECTION.only(
            KafkaOptions.NAME,
            KafkaOptions.ALERTS_TOPIC,
            KafkaOptions.FROM,
            KafkaOptions.UNTIL_END));
  }

  @Override
  protected void run(Session given) throws InterruptedException {
    Session session =
        topic == null ? given : given.with(given.settings().with(KafkaOptions.ALERTS_TOPIC, topic));
    Audience audience = Audience.of(labels, consoleUrl);
    Session fromTheStart = session.with(session.settings().with(KafkaOptions.FROM, "earliest"));
    if (!webhooks.isEmpty() || !slack.isEmpty()) {
      List<Notifier> notifiers = notifiers(session.terminal(), audience);
      connected(fromTheStart, ready -> NotificationLoop.run(ready, notifiers));
    } else if (alertmanagers.isEmpty()) {
      connected(session, ready -> print(ready, audience));
    } else {
      List<Endpoint> endpoints =
          alertmanagers.stream()
              .distinct()
              .map(url -> Endpoint.ofAlertmanager(url, token))
              .toList();
      Forwarder forwarder =
          new Forwarder(endpoints, resendInterval(), audience, session.terminal());
      connected(fromTheStart, ready -> forward(ready, forwarder));
    }
  }

  /** Unless it is to end, the reader waits for its topic, and its clients never time out. */
  private static void connected(
      Session session, ThrowingConsumer<Session, InterruptedException> reader)
      throws InterruptedException {
    Settings settings = session.settings();
    Function<Topics, String> exists =
        topics -> topics.require(settings.get(KafkaOptions.ALERTS_TOPIC), AlertFeed.CURE);
    if (settings.get(KafkaOptions.UNTIL_END)) {
      BrokerWatch.ask(session, exists);
      reader.accept(session);
      return;
    }
    BrokerWatch.await(session, exists);
    try (BrokerWatch watch = new BrokerWatch(session)) {
      reader.accept(
          session.with(
              ClientProperties.with(settings, "default.api.timeout.ms=" + Integer.MAX_VALUE)));
    }
  }

  private List<Notifier> notifiers(Terminal terminal, Audience audience) {
    if (!alertmanagers.isEmpty()) {
      throw new UsageException(
          "--alertmanager needs a process of its own, without --webhook and --slack");
    }
    List<Notifier> notifiers = new ArrayList<>();
    for (String url : new LinkedHashSet<>(webhooks)) {
      notifiers.add(
          new Notifier(Endpoint.ofWebhook(url, token), false, severity, audience, terminal));
    }
    for (String url : new LinkedHashSet<>(slack)) {
      notifiers.add(new Notifier(Endpoint.ofSlack(url), true, severity, audience, terminal));
    }
    return notifiers;
  }

  private void forward(Session session, Forwarder forwarder) throws InterruptedException {
    Terminal terminal = session.terminal();
    try (AlertFeed feed = new AlertFeed(session)) {
      feed.readToEnd(forwarder::recall);
      terminal.say(
          "Forwarding to Alertmanager. Firing now: " + forwarder.start(Instant.now()) + ".");
      if (session.settings().get(KafkaOptions.UNTIL_END)) {
        List<String> failures = forwarder.finish();
        if (!failures.isEmpty()) {
          throw new RunException(String.join("; ", failures) + "; check --alertmanager");
        }
        return;
      }
      StopRequest stop = StopRequest.listen();
      while (!stop.within(Duration.ZERO)) {
        feed.poll(Duration.ofMillis(100)).forEach(alert -> forwarder.forward(alert, Instant.now()));
        forwarder.advance(Instant.now());
      }
      forwarder.finish().forEach(terminal::warn);
    }
  }

  private Duration resendInterval() {
    try {
      long millis = Values.millis(resend);
      if (millis < 1_000 || millis > Duration.ofDays(1).toMillis()) {
        throw new IllegalArgumentException("write 1s to 1d");
      }
      return Duration.ofMillis(millis);
    } catch (IllegalArgumentException wrong) {
      throw new UsageException("--resend: " + wrong.getMessage());
    }
  }

  private static void print(Session session, Audience audience) throws InterruptedException {
    try (AlertFeed feed = new AlertFeed(session)) {
      AlertPrinter printer = new AlertPrinter(session);
      Predicate<JsonNode> wanted = alert -> audience.wants(JsonAlerts.recordOf(alert).labels());
      feed.rest().stream().filter(wanted).forEach(printer);
      printer.flush();
      if (session.settings().get(KafkaOptions.UNTIL_END)) {
        return;
      }
      StopRequest stop = StopRequest.listen();
      session.terminal().say("Waiting for alerts. Ctrl-C stops.");
      // Checking flushes the output, and notices a closed pipe.
      while (!session.terminal().out().checkError() && !stop.within(Duration.ZERO)) {
        feed.pollAllPartitions(Duration.ofMillis(200)).stream().filter(wanted).forEach(printer);
        printer.flush();
      }
    }
  }
}
