package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.job.WasserwatchJob;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What can be told of the image and the Compose file without a Docker engine. */
class ComposeTest {
  static JsonNode services() throws IOException {
    // Jackson would not follow anchors.
    Object compose = new org.yaml.snakeyaml.Yaml().load(Files.readString(Path.of("compose.yaml")));
    return Chart.YAML.valueToTree(compose).get("services");
  }

  static List<String> command(String service) throws IOException {
    return services().get(service).get("command").valueStream().map(JsonNode::asText).toList();
  }

  @Test
  void onlyWhatDemandsTheTokenIsPublishedAndThatOnLoopback() throws IOException {
    assertThat(listed("ports")).containsExactly("127.0.0.1:8470:8470", "127.0.0.1:3000:3000");
    assertThat(listed("networks")).filteredOn("published"::equals).hasSize(2);
    for (String token :
        List.of(
            "/console/environment/WASSERWATCH_CONSOLE_TOKEN",
            "/grafana/environment/GF_SECURITY_ADMIN_PASSWORD")) {
      assertThat(services().at(token).asText()).startsWith("${WASSERWATCH_CONSOLE_TOKEN:?");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theJobManagerStartsFromTheLatestCompleteCheckpoint(@TempDir Path folder) throws Exception {
    assertThat(services().at("/jobmanager/entrypoint/1").asText()).endsWith("/resume.sh");
    Path state = Files.createDirectory(folder.resolve("the state"));
    Object[] start = {
      "sh",
      Path.of("resume.sh").toAbsolutePath(),
      state,
      "echo",
      "standalone-job",
      "--",
      "--control"
    };
    try (Processes processes = new Processes(folder)) {
      assertThat(processes.run(start)).isEqualTo("standalone-job -- --control\n");

      long time = 0;
      for (String checkpoint : List.of("b/chk-9", "a/chk-10", "a/chk-11")) {
        Path file = Files.createDirectories(state.resolve(checkpoint)).resolve("_metadata");
        Files.writeString(file, checkpoint.endsWith("11") ? "" : "complete");
        Files.setLastModifiedTime(file, FileTime.fromMillis(time += 5_000));
      }

      assertThat(processes.run(start))
          .isEqualTo(
              "standalone-job --fromSavepoint " + state.resolve("a/chk-10") + " -- --control\n");
    }
  }

  @Test
  void mountedFilesExist() throws IOException {
    assertThat(listed("volumes"))
        .filteredOn(volume -> volume.startsWith("."))
        .isNotEmpty()
        .allSatisfy(
            volume -> assertThat(Path.of(volume.substring(0, volume.indexOf(':')))).exists());
  }

  @Test
  void theJobTakesItsArguments() throws IOException {
    List<String> command = command("jobmanager");
    Settings settings =
        ChartTest.settings(command.subList(command.indexOf("--") + 1, command.size()));
    assertThat(command).contains(WasserwatchJob.class.getName());
    assertThat(String.join(" ", command("topics")))
        .contains(KafkaOptions.inputTopics(settings))
        .contains(settings.get(KafkaOptions.ALERTS_TOPIC), KafkaOptions.brokers(settings));
  }

  @Test
  void theImageIsWhatTheChartAndComposeExpect() throws IOException {
    JsonNode spec = Chart.with().spec();
    String flink = EnvironmentInformation.getVersion();
    List<String> lines = Files.readAllLines(Path.of("Dockerfile"));
    assertThat(lines)
        .contains("FROM flink:" + flink + "-java17")
        .anyMatch(
            line -> line.endsWith(" " + URI.create(spec.at("/job/jarURI").asText()).getPath()))
        .endsWith("USER 9999:9999");
    assertThat(spec.get("flinkVersion").asText())
        .isEqualTo(flink.replaceFirst("(\\d+)\\.(\\d+).*", "v$1_$2"));
    assertThat(spec.get("image").asText())
        .isEqualTo(services().at("/jobmanager/image").asText())
        .isEqualTo("wasserwatch:" + System.getProperty("wasserwatch.version"));
  }

  private static List<String> listed(String key) throws IOException {
    return services()
        .valueStream()
        .flatMap(service -> service.path(key).valueStream())
        .map(JsonNode::asText)
        .toList();
  }
}
