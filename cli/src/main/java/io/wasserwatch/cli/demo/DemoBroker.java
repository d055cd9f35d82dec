package io.wasserwatch.cli.demo;

import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.Tokens;
import io.wasserwatch.job.option.ClientProperties;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.security.plain.PlainLoginModule;

/** The demo's own broker. Both of its ports demand a password that only this user can read. */
final class DemoBroker implements AutoCloseable {
  private final LocalBroker broker;
  private final Path login;

  /** Starts it in a folder that is private. */
  DemoBroker(Path folder) throws Exception {
    String jaas =
        "%1$s required username=\"demo\" password=\"%2$s\" user_demo=\"%2$s\";"
            .formatted(PlainLoginModule.class.getName(), Tokens.random());
    login =
        Files.write(
            folder.resolve("client.properties"),
            List.of(
                "security.protocol=SASL_PLAINTEXT",
                "sasl.mechanism=PLAIN",
                "sasl.jaas.config=" + jaas));
    broker =
        new LocalBroker(
            0,
            folder.resolve("kafka"),
            Map.of(
                "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "sasl.mechanism.controller.protocol", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config", jaas,
                "listener.name.controller.plain.sasl.jaas.config", jaas));
  }

  /** The settings, with this broker's address and login. */
  Settings addTo(Settings settings) {
    return ClientProperties.withFile(settings.with(KafkaOptions.KAFKA, broker.address()), login);
  }

  /** The same as flags, for another command. */
  String flags() {
    return "--kafka " + broker.address() + " --kafka-properties " + login;
  }

  @Override
  public void close() {
    broker.close();
  }
}
