package io.wasserwatch.job.option;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * The Kafka properties that the user gave. A secret stays one of the references of {@link Secrets}.
 */
public final class ClientProperties {
  private ClientProperties() {}

  /** Those of the file, and over them those given one by one. */
  static Map<String, String> of(Settings settings) {
    Map<String, String> given = new TreeMap<>();
    settings.find(KafkaOptions.PROPERTIES).ifPresent(file -> given.putAll(read(file)));
    settings.all(KafkaOptions.PROPERTY).forEach(one -> given.put(one.getKey(), one.getValue()));
    return Secrets.withProviders(given);
  }

  /** Fails on a reference that leads nowhere. */
  public static void requireResolvable(Settings settings) {
    Secrets.resolve(of(settings), "the Kafka property ");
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
      boolean written = isSecret(key) && !Secrets.hasReference(value);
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
