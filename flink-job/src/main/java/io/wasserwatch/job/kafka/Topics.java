package io.wasserwatch.job.kafka;

import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.ClientProperties;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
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
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.LoggerFactory;

/** Asks the broker about topics, so that a mistake shows in seconds and in one line. */
public final class Topics implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 5_000;

  private final String brokers;
  private final Admin admin;

  public Topics(Settings settings) {
    brokers = KafkaOptions.brokers(settings);
    String timeout = Integer.toString(TIMEOUT_MILLIS);
    try {
      ClientProperties.requireResolvable(settings);
      admin =
          Admin.create(
              KafkaOptions.client(
                  settings,
                  Map.of("request.timeout.ms", timeout, "default.api.timeout.ms", timeout)));
    } catch (KafkaException wrong) {
      // Without the cause, which a cluster would log.
      throw new RunException("cannot connect to " + brokers + ": " + withoutSecrets(wrong));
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

  /** Checks that the job's input topics exist, and creates its output topics if they do not. */
  public static void prepare(Settings settings) {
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
    try (Topics topics = new Topics(settings)) {
      topics.require(inputs);
      if (pattern.isPresent()
          && topics.names().stream().noneMatch(pattern.get().asMatchPredicate())) {
        throw new RunException(
            "no topic on " + topics.brokers + " matches --topic-pattern" + topics.choice());
      }
      topics.create(outputs);
      if (KafkaOptions.isLive(settings)) {
        topics.tryToCreate(OpenAlertsTopic.toCreate(settings));
      }
      if (settings.get(KafkaOptions.CONTROL)) {
        topics.createAll(
            Stream.of(ControlTopic.values()).map(topic -> topic.toCreate(settings)).toList());
      }
    }
  }

  /**
   * The same, but waits for a broker that cannot be reached. On Kubernetes it may be starting too.
   */
  public static void prepare(Settings settings, Duration patience) throws InterruptedException {
    for (long start = System.nanoTime(); ; Thread.sleep(1_000)) {
      try {
        prepare(settings);
        return;
      } catch (RunException failed) {
        boolean isAbsent =
            String.valueOf(failed.getMessage()).contains("No resolvable bootstrap urls")
                || rootCause(failed) instanceof RetriableException;
        if (!isAbsent || System.nanoTime() - start > patience.toNanos()) {
          throw failed;
        }
        LoggerFactory.getLogger(Topics.class).warn("Trying again: {}", failed.getMessage());
      }
    }
  }

  /** Fails unless all of the topics exist. */
  private void require(List<String> wanted) {
    Set<String> names = names();
    for (String topic : wanted) {
      if (!names.contains(topic)) {
        throw new RunException("there is no topic '" + topic + "' on " + brokers + choice());
      }
    }
  }

  /** Creates those of the topics that are missing, with the broker's defaults. */
  public void create(List<String> wanted) {
    createAll(
        wanted.stream()
            .map(topic -> new NewTopic(topic, Optional.empty(), Optional.empty()))
            .toList());
  }

  private void tryToCreate(NewTopic wanted) {
    try {
      createAll(List.of(wanted));
    } catch (RunException refused) {
      LoggerFactory.getLogger(Topics.class)
          .info("Going on without a topic: {}", refused.getMessage());
    }
  }

  /** A warning if a live job cannot use the topic of open alerts. */
  public static Optional<String> aboutOpenAlerts(Settings settings) {
    String name = KafkaOptions.openAlertsTopic(settings);
    try (Topics topics = new Topics(settings)) {
      return OpenAlertsTopic.find(topics.admin, name).isPresent()
          ? Optional.empty()
          : Optional.of(
              "create the compacted topic '"
                  + name
                  + "', and let the job read and write it; without it, an open alert is forgotten after the alerts topic's retention");
    } catch (ExecutionException unanswered) {
      return Optional.empty();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private void createAll(List<NewTopic> wanted) {
    Set<String> names = names();
    for (NewTopic next : wanted) {
      String topic = next.name();
      if (names.contains(topic)) {
        continue;
      }
      try {
        await(admin.createTopics(List.of(next)).all());
      } catch (ExecutionException refused) {
        if (!(refused.getCause() instanceof TopicExistsException)) {
          throw new RunException(
              "create the topic '"
                  + topic
                  + "' on "
                  + brokers
                  + ", which refused to: "
                  + rootCause(refused).getMessage(),
              refused);
        }
      }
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

  private Map<String, TopicListing> listing() {
    try {
      return await(admin.listTopics().namesToListings());
    } catch (ExecutionException failed) {
      throw new RunException(
          failed.getCause() instanceof AuthenticationException
              ? "cannot log in to " + brokers + ": " + rootCause(failed).getMessage()
              : "no Kafka broker answers at "
                  + brokers
                  + "; check --kafka and the broker's security settings, or start one with 'wasserwatch broker'",
          failed);
    }
  }

  private static <T> T await(KafkaFuture<T> answer) throws ExecutionException {
    try {
      return answer.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new ExecutionException(interrupted);
    }
  }

  private static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
