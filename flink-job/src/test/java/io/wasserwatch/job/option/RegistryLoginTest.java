package io.wasserwatch.job.option;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryLoginTest {
  @Test
  void aLoginMayBeAReferenceThatIsResolvedWhereItIsUsed(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("password"), "s@c/r%41+t\n");
    Path properties = Files.writeString(folder.resolve("client.properties"), "login=me:secret");

    assertThat(loginSentFor("me:${directory:" + folder + ":password}")).isEqualTo("me:s@c/r%41+t");
    assertThat(loginSentFor("${file:" + properties + ":login}")).isEqualTo("me:secret");
    assertThat(loginSentFor("me:${env:PATH}")).isEqualTo("me:" + System.getenv("PATH"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "me:hunter2",
        "hunter2",
        "hunter2:",
        "${env:USER}:hunter2",
        "me:a/b@hunter2#",
        "me:${hunter2}"
      })
  void aWrittenPasswordIsRefusedWithTheCure(String login) {
    assertThatThrownBy(
            () ->
                Flags.parse(
                    List.of(InputOptions.SECTION),
                    "--schema-registry",
                    "https://" + login + "@localhost"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("${env:NAME}")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aReferenceThatLeadsNowhereIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> loginSentFor("me:${env:WASSERWATCH_UNSET}"))
        .isInstanceOf(RunException.class)
        .hasMessage("--schema-registry refers to ${env:WASSERWATCH_UNSET}, which is not set");
    assertThatThrownBy(() -> loginSentFor("${file:" + folder.resolve("gone") + ":login}"))
        .isInstanceOf(RunException.class)
        .hasMessageContainingAll("--schema-registry", "gone");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "me:secret@localhost",
        "https://me:secret",
        "http://me:secret@",
        "http://me:secret@a_b:8081",
        "http://me:secret@localhost/a b",
        "http://me:secret@localhost:99999"
      })
  void anUnusableAddressIsRefusedWithoutItsPassword(String address) {
    assertThatThrownBy(
            () -> Flags.parse(List.of(InputOptions.SECTION), "--schema-registry", address))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--schema-registry takes a URL")
        .hasMessageNotContaining("secret");
  }

  private static String loginSentFor(String written) {
    String url = "http://" + written + "@localhost:8081";
    Settings settings = Settings.DEFAULTS.with(InputOptions.SCHEMA_REGISTRY, url);
    String header = InputOptions.of(settings).schemaRegistry().authorization();
    // Settings are what a job carries, so they must hold the reference and not the secret.
    assertThat(InputOptions.forCluster(settings).text(InputOptions.SCHEMA_REGISTRY)).contains(url);
    return new String(Base64.getDecoder().decode(header.substring("Basic ".length())), UTF_8);
  }
}
