package io.wasserwatch.job.option;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.junit.jupiter.api.Test;

class SecretKeysTest {
  @Test
  void ofKafkasOwnPropertiesJustThePasswordsAreSecrets() {
    assertThat(ProducerConfig.configDef().configKeys())
        .isNotEmpty()
        .allSatisfy(
            (name, key) ->
                assertThat(ClientProperties.isSecret(name))
                    .as(name)
                    .isEqualTo(key.type == ConfigDef.Type.PASSWORD));
  }
}
