package io.wasserwatch.job.kafka;

import io.wasserwatch.job.option.RunException;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.option.UsageException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigTransformer;
import org.apache.kafka.common.config.provider.DirectoryConfigProvider;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;

/**
 * The Kafka properties that the user gave. A secret stays a reference, such as {@code ${env:NAME}},
 * which each client resolves where it runs. So it is never part of the job.
 */
final class ClientProperties {
  private static final String PROVIDERS = AbstractConfig.CONFIG_PROVIDERS_CONFIG;

  private static final Map<String, String> BUILT_IN =
      Map.of(
          "env", EnvVarConfigProvider.class.getName(),
          "file", FileConfigProvider.class.getName(),
          "directory", DirectoryConfigProvider.class.getName());

  private ClientProperties() {}

  /** Those of the file, and over them those given one by one. */
  static Map<String, String> of(Settings settings) {
    Map<String, String> given = new TreeMap<>();
    settings.find(KafkaOptions.PROPERTIES).ifPresent(file -> given.putAll(read(file)));
    settings.all(KafkaOptions.PROPERTY).forEach(one -> given.put(one.getKey(), one.getValue()));
    for (MatchResult reference :
        given.values().stream().flatMap(ClientProperties::references).toList()) {
      String name = reference.group(1);
      String provider = BUILT_IN.get(name);
      if (provider != null
          && given.putIfAbsent(PROVIDERS + "." + name + ".class", provider) == null) {
        given.merge(PROVIDERS, name, (others, own) -> others + "," + own);
      }
    }
    return given;
  }

  /** Fails on a reference that leads nowhere. Kafka would send its very text as the password. */
  static void requireResolvable(Settings settings) {
    Map<String, String> given = of(settings);
    Map<String, Object> resolved = new AbstractConfig(new ConfigDef(), given, false).originals();
    given.forEach(
        (key, value) ->
            references(value)
                .filter(reference -> BUILT_IN.containsKey(reference.group(1)))
                .map(MatchResult::group)
                .filter(String.valueOf(resolved.get(key))::contains)
                .findFirst()
                .ifPresent(
                    reference -> {
                      throw new RunException(
                          "the Kafka property "
                              + key
                              + " refers to "
                              + reference
                              + ", which is not set");
                    }));
  }

  private static Stream<MatchResult> references(String value) {
    return ConfigTransformer.DEFAULT_PATTERN.matcher(value).results();
  }

  private static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    // In UTF-8, as Kafka's provider will read the same file.
    try (Reader text = Files.newBufferedReader(file)) {
      properties.load(text);
    } catch (IOException | IllegalArgumentException unusable) {
      throw new UsageException(
          KafkaOptions.PROPERTIES.flag()
              + " "
              + file
              + (Files.isReadable(file)
                  ? ": write a Java properties file in UTF-8, with each backslash doubled"
                  : ": no such file, or no permission to read it"));
    }
    String place = file.toAbsolutePath().toString();
    // A reference cannot name every path, and a pipe cannot be read again.
    if (!Files.isRegularFile(file) || place.contains(":") || place.contains("}")) {
      throw new UsageException(
          KafkaOptions.PROPERTIES.flag() + " needs a regular file, with no ':' or '}' in its path");
    }
    Map<String, String> given = new HashMap<>();
    for (String key : properties.stringPropertyNames()) {
      String value = properties.getProperty(key);
      boolean written = isSecret(key) && references(value).findAny().isEmpty();
      given.put(key, written ? "${file:" + place + ":" + key + "}" : value);
    }
    return given;
  }

  private static boolean isSecret(String key) {
    ConfigDef.ConfigKey known = ProducerConfig.configDef().configKeys().get(key);
    return known == null
        ? key.matches(".*(password|secret|token|user\\.info)")
        : known.type == ConfigDef.Type.PASSWORD;
  }
}
