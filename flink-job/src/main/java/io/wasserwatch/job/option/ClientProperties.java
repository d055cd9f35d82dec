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
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.SslConfigs;

/**
 * The Kafka properties that the user gave. A secret stays one of the references of {@link Secrets}.
 */
public final class ClientProperties {
  /** The names of secrets, among properties and the options of a login. */
  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i).*(password|passphrase|secret|secret.?(access.?)?key|token|user\\.info)");

  /** An option in {@code sasl.jaas.config}: its name, and its value with any quotes. */
  private static final Pattern LOGIN_OPTION =
      Pattern.compile("([\\w.-]++)\\s*=\\s*(\"(?:\\\\.|[^\"\\\\])*+\"|'[^']*'|[^\\s;]*)");

  /**
   * Kafka's other secrets. To ask its own definitions would start its log before that is directed.
   */
  private static final Set<String> SECRET_KEYS =
      Set.of(
          SaslConfigs.SASL_JAAS_CONFIG,
          SslConfigs.SSL_KEYSTORE_KEY_CONFIG,
          SslConfigs.SSL_KEYSTORE_CERTIFICATE_CHAIN_CONFIG,
          SslConfigs.SSL_TRUSTSTORE_CERTIFICATES_CONFIG);

  private ClientProperties() {}

  /** The settings with this file as their {@code --kafka-properties}. */
  public static Settings withFile(Settings settings, Path file) {
    return settings.with(KafkaOptions.PROPERTIES, file.toString());
  }

  /** The settings with one more {@code --kafka-property}, which wins over the others. */
  public static Settings with(Settings settings, String property) {
    Stream<String> given =
        settings.all(KafkaOptions.PROPERTY).stream()
            .map(one -> one.getKey() + "=" + one.getValue());
    return settings.with(
        KafkaOptions.PROPERTY, Stream.concat(given, Stream.of(property)).toArray(String[]::new));
  }

  /** Reads {@code KEY=VALUE}. No complaint quotes the value, which may be a password. */
  static Map.Entry<String, String> parse(String text) {
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw new UsageException("--kafka-property takes KEY=VALUE");
    }
    String key = text.substring(0, equals).strip();
    String value = text.substring(equals + 1);
    if (key.endsWith(SaslConfigs.SASL_JAAS_CONFIG)) {
      // A login by Kerberos or a cloud's role has no secret in it.
      for (MatchResult option : LOGIN_OPTION.matcher(value).results().toList()) {
        if (SECRET_NAME.matcher(option.group(1)).matches() && isWrittenOut(option.group(2))) {
          throw writtenOut(key, option.group(1) + "=\"${env:NAME}\"");
        }
      }
    } else if (isSecret(key)
        && !key.contains("certificate")
        && (key.endsWith("user.info") ? Secrets.isLoginWrittenOut(value) : isWrittenOut(value))) {
      throw writtenOut(key, key + "=${env:NAME}");
    }
    return Map.entry(key, value);
  }

  private static boolean isWrittenOut(String value) {
    return !value.matches("|\"\"|''") && !Secrets.hasReference(value);
  }

  private static UsageException writtenOut(String key, String cure) {
    return new UsageException(
        "--kafka-property %s holds a secret, which other users could read; put it in an environment variable and write '%s', or use --kafka-properties FILE"
            .formatted(key, cure));
  }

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
      String cure =
          Files.isReadable(file)
              ? "write a Java properties file in UTF-8, with each backslash doubled"
              : "no such file, or no permission to read it";
      throw new UsageException("--kafka-properties " + file + ": " + cure);
    }
    String place = file.toAbsolutePath().toString();
    // A reference cannot name every path, and a pipe cannot be read again.
    if (!Files.isRegularFile(file) || place.contains(":") || place.contains("}")) {
      throw new UsageException(
          "--kafka-properties needs a regular file, with no ':' or '}' in its path");
    }
    Map<String, String> given = new HashMap<>();
    for (String key : properties.stringPropertyNames()) {
      String value = properties.getProperty(key);
      boolean written = isSecret(key) && !Secrets.hasReference(value);
      given.put(key, written ? "${file:" + place + ":" + key + "}" : value);
    }
    return given;
  }

  static boolean isSecret(String key) {
    return SECRET_KEYS.contains(key) || SECRET_NAME.matcher(key).matches();
  }
}
