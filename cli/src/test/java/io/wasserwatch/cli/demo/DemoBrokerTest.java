package io.wasserwatch.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.ClientProperties;
import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoBrokerTest {
  @Test
  void onlyWhoeverHasTheLoginFileGetsIn(@TempDir Path folder) throws Exception {
    try (DemoBroker broker = new DemoBroker(folder)) {
      Settings settings = broker.addTo(Settings.DEFAULTS);
      try (Topics topics = new Topics(settings)) {
        assertThat(topics.names()).isEmpty();
      }

      Path guess =
          Files.writeString(
              folder.resolve("guess.properties"),
              Files.readString(folder.resolve("client.properties"))
                  .replaceAll("[0-9a-f]{32}", "guess"));
      try (Topics topics = new Topics(ClientProperties.withFile(settings, guess))) {
        assertThatThrownBy(topics::names).hasMessageContaining("cannot log in");
      }
    }
  }
}
