package io.wasserwatch.job.option;

import io.wasserwatch.error.RunException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigTransformer;
import org.apache.kafka.common.config.provider.DirectoryConfigProvider;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;

/**
 * References to secrets, such as {@code ${env:NAME}}. Kafka's config providers resolve one where it
 * is used, so the secret is never part of the job.
 */
public final class Secrets {
  private static final String PROVIDERS = AbstractConfig.CONFIG_PROVIDERS_CONFIG;
  private static final Map<String, String> BUILT_IN =
      Map.of(
          "env", EnvVarConfigProvider.class.getName(),
          "file", FileConfigProvider.class.getName(),
          "directory", DirectoryConfigProvider.class.getName());

  private Secrets() {}

  /** Whether the password in {@code USER:PASSWORD}, or a login of one part, is written out. */
  static boolean isLoginWrittenOut(String login) {
    // A reference has colons of its own.
    String masked = ConfigTransformer.DEFAULT_PATTERN.matcher(login).replaceAll("\0");
    String password = masked.substring(masked.indexOf(':') + 1);
    return !masked.isEmpty() && !(password.isEmpty() ? masked : password).contains("\0");
  }

  /** Whether the text holds a reference. */
  public static boolean hasReference(String text) {
    return references(text).findAny().isPresent();
  }

  /**
   * An option's text with the secrets in place of its references.
   *
   * @throws RunException if one leads nowhere
   */
  public static String resolve(String flag, String text) {
    try {
      return String.valueOf(resolve(withProviders(Map.of(flag, text)), "").get(flag));
    } catch (KafkaException unreadable) {
      throw new RunException(
          flag + " refers to a secret that cannot be read: " + unreadable.getMessage());
    }
  }

  /**
   * Fails on a reference that leads nowhere. Kafka would send its very text as the password.
   *
   * @param kind stands before the key in the message
   */
  static Map<String, Object> resolve(Map<String, String> properties, String kind) {
    Map<String, Object> resolved =
        new AbstractConfig(new ConfigDef(), properties, false).originals();
    for (Map.Entry<String, String> given : properties.entrySet()) {
      String value = String.valueOf(resolved.get(given.getKey()));
      for (MatchResult reference : references(given.getValue()).toList()) {
        if (BUILT_IN.containsKey(reference.group(1)) && value.contains(reference.group())) {
          throw new RunException(
              kind + given.getKey() + " refers to " + reference.group() + ", which is not set");
        }
      }
    }
    return resolved;
  }

  /** The properties, and those that declare the built-in providers that they refer to. */
  static Map<String, String> withProviders(Map<String, String> properties) {
    Map<String, String> all = new TreeMap<>(properties);
    for (MatchResult reference : all.values().stream().flatMap(Secrets::references).toList()) {
      String name = reference.group(1);
      String provider = BUILT_IN.get(name);
      if (provider != null
          && all.putIfAbsent(PROVIDERS + "." + name + ".class", provider) == null) {
        all.merge(PROVIDERS, name, (others, own) -> others + "," + own);
      }
    }
    return all;
  }

  private static Stream<MatchResult> references(String value) {
    return ConfigTransformer.DEFAULT_PATTERN.matcher(value).results();
  }
}
