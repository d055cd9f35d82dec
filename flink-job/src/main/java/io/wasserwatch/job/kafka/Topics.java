package io.wasserwatch.job.kafka;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.ClientProperties;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the broker about topics, so that a mistake shows in one line. */
public final class Topics implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);

  /** A broker that is there answers sooner, also through TLS and a login. */
  private static final Duration SLOW = Duration.ofSeconds(3);

  private final Settings settings;
  private final String brokers;
  private final Consumer<String> whenSlow;
  private final Admin admin;
  private final Duration patience;

  public Topics(Settings settings) {
    this(settings, cause -> {});
  }

  /** The same, and tells why when an answer is slow to come. */
  public Topics(Settings settings, Consumer<String> whenSlow) {
    this.settings = settings;
    this.whenSlow = whenSlow;
    brokers = KafkaOptions.brokers(settings);
    Properties client = KafkaOptions.client(settings, Map.of());
    try {
      ClientProperties.requireResolvable(settings);
      admin = Admin.create(client);
    } catch (KafkaException wrong) {
      // Without the cause, which a cluster would log.
      throw new RunException("cannot connect to " + brokers + ": " + withoutSecrets(wrong));
    }
    // Not a default for the client, which refuses one below the user's request.timeout.ms.
    patience =
        Duration.ofMillis(
            Long.parseLong(client.getProperty("default.api.timeout.ms", "20000").strip()));
  }

  /**
   * Asks again while the broker or a topic is missing.
   *
   * @param patience the time after which no further attempt begins
   * @param waitingFor is told each cause once
   */
  public static <T> T await(
      Settings settings,
      Duration patience,
      Consumer<String> waitingFor,
      Function<Topics, T> question) {
    Set<String> told = new HashSet<>();
    Consumer<String> once =
        cause -> {
          // The advice after the semicolon may list the topics of the moment.
          if (told.add(cause.split(";", 2)[0])) {
            waitingFor.accept(cause);
          }
        };
    for (Instant start = Instant.now(); ; Utils.sleep(1_000)) {
      try (Topics topics = new Topics(settings, once)) {
        return question.apply(topics);
      } catch (RunException failed) {
        if (!KafkaCalls.isAbsence(failed)
            || Duration.between(start, Instant.now()).compareTo(patience) >= 0) {
          throw failed;
        }
        once.accept(String.valueOf(failed.getMessage()));
      }
    }
  }

  /** Kafka's complaints about a login entry quote the word they stopped at, often the password. */
  private static String withoutSecrets(KafkaException failure) {
    Throwable cause = rootCause(failure);
    boolean aboutLogin =
        Arrays.stream(cause.getStackTrace())
            .map(StackTraceElement::getClassName)
            .anyMatch(
                name ->
                    name.endsWith(".JaasConfig")
                        || name.endsWith(".JaasContext")
                        || name.endsWith(".LoginContext"));
    return aboutLogin
        ? "sasl.jaas.config is missing or malformed; write MODULE required username=\"…\" password=\"…\"; with no line break in the password, and a backslash before each quote or backslash in it"
        : String.valueOf(cause.getMessage());
  }

  /** As {@link #prepareJob}, on a connection of its own. */
  public static void prepare(Settings settings) {
    try (Topics topics = new Topics(settings)) {
      topics.prepareJob().ifPresent(LOG::warn);
    }
  }

  /**
   * Checks that the job's input topics exist, and creates its output topics if they do not. Returns
   * a warning if a live job cannot use the topic of open alerts.
   */
  public Optional<String> prepareJob() {
    List<String> inputs = KafkaOptions.inputTopics(settings);
    Optional<Pattern> pattern = KafkaOptions.inputPattern(settings);
    if (inputs.isEmpty() == pattern.isEmpty()) {
      throw new UsageException("name what to read with either --topic or --topic-pattern");
    }
    List<String> outputs = KafkaOptions.outputTopics(settings);
    if (!Collections.disjoint(inputs, outputs)
        || ControlTopic.namesFor(settings).anyMatch(inputs::contains)) {
      throw new UsageException(
          "--topic names a topic that the job writes to; choose another for one of them");
    }
    if (settings
        .find(KafkaOptions.SCORES_TOPIC)
        .filter(topic -> Collections.frequency(outputs, topic) > 1)
        .isPresent()) {
      throw new UsageException(
          "--scores-topic is also the topic of alerts or dead letters; choose another");
    }
    Set<String> names = names();
    for (String topic : inputs) {
      if (!names.contains(topic)) {
        throw missing("there is no topic '" + topic + "' on " + brokers + choice());
      }
    }
    if (pattern.isPresent() && names.stream().noneMatch(pattern.get().asMatchPredicate())) {
      throw missing("no topic on " + brokers + " matches --topic-pattern" + choice());
    }
    create(outputs);
    if (settings.get(KafkaOptions.CONTROL)) {
      createAll(Stream.of(ControlTopic.values()).map(topic -> topic.toCreate(settings)).toList());
    }
    return KafkaOptions.isLive(settings) ? prepareOpenAlerts() : Optional.empty();
  }

  private Optional<String> prepareOpenAlerts() {
    NewTopic topic = OpenAlertsTopic.toCreate(settings);
    try {
      createAll(List.of(topic));
      // A broker learns of a new topic a moment after the controller has made it.
      for (int i = 0; i < 20 && !names().contains(topic.name()); i++) {
        Utils.sleep(100);
      }
      if (OpenAlertsTopic.find(admin, topic.name()).isPresent()) {
        return Optional.empty();
      }
    } catch (RunException | KafkaException refused) {
      if (KafkaCalls.isAbsence(refused)) {
        throw new RunException(noAnswer(), refused);
      }
      LOG.info("Going on without a topic: {}", refused.getMessage());
    }
    return Optional.of(
        "create the compacted topic '"
            + topic.name()
            + "', and let the job read and write it; without it, an open alert is forgotten after the alerts topic's retention");
  }

  /** Returns the name of a topic that exists, and else fails with the cure. */
  public String require(String topic, String cure) {
    if (!names().contains(topic)) {
      throw missing("there is no topic '%s' on %s; %s".formatted(topic, brokers, cure));
    }
    return topic;
  }

  private static RunException missing(String message) {
    return new RunException(message, new UnknownTopicOrPartitionException());
  }

  /** Creates those of the topics that are missing, with the broker's defaults. */
  public void create(List<String> wanted) {
    createAll(
        wanted.stream()
            .map(topic -> new NewTopic(topic, Optional.empty(), Optional.empty()))
            .toList());
  }

  private void createAll(List<NewTopic> wanted) {
    Set<String> names = names();
    wanted.stream().filter(topic -> !names.contains(topic.name())).forEach(this::create);
  }

  private void create(NewTopic topic) {
    try {
      KafkaCalls.await(admin.createTopics(List.of(topic)).all());
    } catch (TopicExistsException meanwhile) {
      // Another client was quicker.
    } catch (KafkaException refused) {
      // Short segments only make a topic quicker to read, and hosted brokers forbid them.
      Map<String, String> config = new HashMap<>(requireNonNullElse(topic.configs(), Map.of()));
      if (!config.keySet().removeIf(key -> key.startsWith("segment."))
          || KafkaCalls.isAbsence(refused)) {
        throw new RunException(
            "create the topic '%s' on %s, which refused to: %s"
                .formatted(topic.name(), brokers, rootCause(refused).getMessage()),
            refused);
      }
      create(topic.configs(config));
    }
  }

  private String choice() {
    List<String> some = names().stream().sorted().toList();
    return some.isEmpty()
        ? ", nor any other; 'wasserwatch send' fills one from a file"
        : "; it has "
            + String.join(", ", some.subList(0, Math.min(8, some.size())))
            + (some.size() > 8 ? " and more" : "");
  }

  /** The topics that exist. */
  public Set<String> names() {
    return listing().keySet();
  }

  /** The ids of those of the topics that exist. A topic that is made again gets a new one. */
  public Map<String, Uuid> idsOf(Collection<String> topics) {
    return listing().values().stream()
        .filter(topic -> topics.contains(topic.name()))
        .collect(Collectors.toMap(TopicListing::name, TopicListing::topicId));
  }

  /** A service that only speaks Kafka's protocol may have no id, and is known by its address. */
  public String clusterId() {
    String id = answer(admin.describeCluster().clusterId());
    return id == null || id.isEmpty() ? brokers : id;
  }

  private Map<String, TopicListing> listing() {
    return answer(admin.listTopics().namesToListings());
  }

  private <T> T answer(KafkaFuture<T> answer) {
    try {
      try {
        return KafkaCalls.await(answer, SLOW);
      } catch (TimeoutException slow) {
        whenSlow.accept(noAnswer());
        return KafkaCalls.await(answer, patience);
      }
    } catch (AuthenticationException refused) {
      throw new RunException(
          "cannot log in to " + brokers + ": " + rootCause(refused).getMessage(), refused);
    } catch (KafkaException failed) {
      throw new RunException(noAnswer(), failed);
    }
  }

  private String noAnswer() {
    return "no Kafka broker answers at "
        + brokers
        + "; check --kafka and the broker's security settings, or start one with 'wasserwatch broker'";
  }

  private static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
