package io.wasserwatch.job.option;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/** The options that name the broker and the topics. */
public final class KafkaOptions {
  public static final Section BROKER_SECTION = Section.of("Kafka");
  public static final Section SECTION = Section.of("Topics");

  public static final Option<String> KAFKA =
      BROKER_SECTION.optional(
          "kafka",
          "HOST:PORT",
          KafkaOptions::brokers,
          "The brokers to connect to, with commas between.");

  static final Option<Map.Entry<String, String>> PROPERTY =
      BROKER_SECTION.repeatable(
          "kafka-property",
          "KEY=VALUE",
          ClientProperties::parse,
          "A property for every Kafka client. A secret in it must be a reference: `${env:NAME}`, `${file:FILE:KEY}` or `${directory:FOLDER:FILE}`.");

  static final Option<Path> PROPERTIES =
      BROKER_SECTION.optional(
          "kafka-properties",
          "FILE",
          Values::path,
          "A file of such properties, which may hold secrets.");

  public static final Option<List<String>> TOPIC =
      SECTION.repeatable(
          "topic",
          "TOPIC",
          text -> Arrays.stream(text.split(",", -1)).map(KafkaOptions::topic).toList(),
          "A topic to read.");

  public static final Option<Pattern> TOPIC_PATTERN =
      SECTION.optional(
          "topic-pattern",
          "REGEX",
          KafkaOptions::pattern,
          "Read every topic whose whole name matches, also those made later.");

  public static final Option<String> ALERTS_TOPIC =
      SECTION.value(
          "alerts-topic", "TOPIC", "wasserwatch.alerts", KafkaOptions::topic, "Where alerts go.");

  public static final Option<String> DEAD_LETTER_TOPIC =
      SECTION.value(
          "dead-letter-topic",
          "TOPIC",
          "wasserwatch.dead-letters",
          KafkaOptions::topic,
          "Where unusable records go.");

  public static final Option<String> SCORES_TOPIC =
      SECTION.optional(
          "scores-topic",
          "TOPIC",
          KafkaOptions::topic,
          "Write each window's distance, threshold and state to this topic.");
  public static final Option<Start> FROM =
      SECTION.value(
          "from",
          "PLACE",
          "earliest",
          Values.word(Start.class),
          "Where to start when there is no state: `earliest` or `latest`.");

  public static final Option<String> NAME =
      SECTION.value(
          "name",
          "NAME",
          "wasserwatch",
          Values::text,
          "The job's name, consumer group and transaction prefix. Each live job needs its own.");

  public static final Option<Delivery> DELIVERY =
      SECTION.value(
          "delivery",
          "PROMISE",
          "exactly-once",
          Values.word(Delivery.class),
          "`exactly-once` shows an alert at the next checkpoint. `at-least-once` shows it at once, and may repeat it.");

  public static final Option<Boolean> UNTIL_END =
      SECTION.toggle(
          "until-end",
          "Read what the topics hold now, like a file, then exit. `run` then writes only to topics that an option names.");

  public static final Option<Boolean> CONTROL =
      SECTION.toggle(
          "control", "Take commands, and publish what `status`, `similar` and `console` show.");

  private static final List<Option<String>> OUTPUTS =
      List.of(ALERTS_TOPIC, DEAD_LETTER_TOPIC, SCORES_TOPIC);

  /** Where a job without state starts. */
  public enum Start {
    EARLIEST,
    LATEST
  }

  /** How often a consumer may see an output record. */
  public enum Delivery {
    EXACTLY_ONCE,
    AT_LEAST_ONCE
  }

  private KafkaOptions() {}

  public static String brokers(Settings settings) {
    return settings
        .find(KAFKA)
        .orElseThrow(() -> new UsageException("name the broker with --kafka HOST:PORT"));
  }

  /** Whether the job follows topics until it is stopped. */
  public static boolean isLive(Settings settings) {
    return settings.has(KAFKA) && !settings.get(UNTIL_END);
  }

  /** A client's properties: the given defaults, and over them what the user set. */
  public static Properties client(Settings settings, Map<String, String> defaults) {
    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(ClientProperties.of(settings));
    properties.setProperty("bootstrap.servers", brokers(settings));
    return properties;
  }

  /** The topics to read, if they are named one by one. */
  public static List<String> inputTopics(Settings settings) {
    return settings.all(TOPIC).stream().flatMap(List::stream).distinct().toList();
  }

  /** The pattern of topics to read. It never matches one that the job writes when it is live. */
  public static Optional<Pattern> inputPattern(Settings settings) {
    List<String> own = new ArrayList<>();
    OUTPUTS.forEach(option -> settings.find(option).ifPresent(own::add));
    own.add(openAlertsTopic(settings));
    ControlTopic.namesFor(settings).forEach(own::add);
    String outputs = own.stream().map(Pattern::quote).collect(Collectors.joining("|"));
    return settings
        .find(TOPIC_PATTERN)
        .map(p -> Pattern.compile("(?!(?:" + outputs + ")$)(?:" + p + ")"));
  }

  /** Whether a topic is among those to read. */
  public static boolean reads(Settings settings, String topic) {
    return inputTopics(settings).contains(topic)
        || inputPattern(settings).filter(pattern -> pattern.matcher(topic).matches()).isPresent();
  }

  /** An output's topic, if the job writes it. With {@code --until-end}, no default counts. */
  public static Optional<String> output(Settings settings, Option<String> topic) {
    return settings.get(UNTIL_END) && !settings.has(topic)
        ? Optional.empty()
        : settings.find(topic);
  }

  public static List<String> outputTopics(Settings settings) {
    return OUTPUTS.stream().flatMap(option -> output(settings, option).stream()).toList();
  }

  /** The compacted topic that lists the open alerts. */
  public static String openAlertsTopic(Settings settings) {
    return settings.get(ALERTS_TOPIC) + ".open";
  }

  /** Checks a topic's name against Kafka's rule. */
  public static String topic(String text) {
    if (!text.strip().matches("[a-zA-Z0-9._-]{1,249}")) {
      throw new IllegalArgumentException(
          "a topic's name has letters, digits, '.', '_' and '-' only");
    }
    return text.strip();
  }

  private static String brokers(String text) {
    for (String broker : text.split(",", -1)) {
      String port = broker.strip().replaceFirst("^\\S+:(\\d{1,5})$", "$1");
      if (port.equals(broker.strip()) || Integer.parseInt(port) > 65_535) {
        throw new IllegalArgumentException("write HOST:PORT, such as localhost:9092");
      }
    }
    return text;
  }

  private static Pattern pattern(String text) {
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException broken) {
      throw new IllegalArgumentException(
          "write a regular expression, such as 'sensors\\..*'", broken);
    }
  }
}
