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
import java.util.List;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;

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
  void portsArePublishedOnLoopbackOnly() throws IOException {
    assertThat(listed("ports")).isNotEmpty().allMatch(port -> port.startsWith("127.0.0.1:"));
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
