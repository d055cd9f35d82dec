package io.wasserwatch.job.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WrittenSecretsTest {
  private static final List<Section> SECTIONS = JobOptions.SECTIONS;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ssl.key.password=hunter2",
        " ssl.keystore.password =hunter2",
        "ssl.keystore.key=-----BEGIN PRIVATE KEY----- hunter2",
        "sasl.oauthbearer.client.credentials.client.secret=hunter2",
        "sasl.password=hunter2",
        "basic.auth.user.info=${env:USER}:hunter2",
        "sasl.jaas.config=Scram required username=\"me\" password=\"hunter2\";",
        "sasl.jaas.config=Scram required username=\"${env:USER}\" password = 'hunter2';",
        "sasl.jaas.config=Scram required username=\"a\\\" b\" password=hunter2;",
        "sasl.jaas.config=OAuth required clientId=\"me\" clientSecret=\"hunter2\";",
        "sasl.jaas.config=Iam required awsRoleSecretAccessKey=\"hunter2\";"
      })
  void aSecretIsRefusedInAFlagAndInAConfigFileAndIsNotShown(String property) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("options.yaml"),
            "kafka-property: ['" + property.replace("'", "''") + "']");

    for (String flag : List.of("--kafka-property=" + property, "--config=" + config)) {
      assertThatThrownBy(() -> Flags.parse(SECTIONS, flag))
          .isInstanceOf(UsageException.class)
          .hasMessageContainingAll("kafka-property", "${env:NAME}")
          .hasMessageNotContaining("hunter2");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ssl.key.password=${env:KEY}",
        "ssl.truststore.password=",
        "ssl.truststore.certificates=-----BEGIN CERTIFICATE-----",
        "sasl.oauthbearer.token.endpoint.url=https://login.example.com/token",
        "sasl.jaas.config=${directory:/etc/secrets:sasl.jaas.config}",
        "sasl.jaas.config=Scram required username=\"me\" password=\"${env:PASSWORD}\" tokenauth=\"true\";",
        "sasl.jaas.config=Kerberos required useKeyTab=true storeKey=true keyTab=\"/etc/my.keytab\";",
        "sasl.jaas.config=Iam required;"
      })
  void aReferenceAndWhatIsNoSecretAreTaken(String property) {
    assertThat(Flags.parse(SECTIONS, "--kafka-property", property).all(KafkaOptions.PROPERTY))
        .extracting(entry -> entry.getKey() + "=" + entry.getValue())
        .containsExactly(property);
  }
}
