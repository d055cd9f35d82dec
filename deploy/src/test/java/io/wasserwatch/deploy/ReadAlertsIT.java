package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The consumer example, run as docs/consuming.md says. */
class ReadAlertsIT {
  @TempDir Path folder;

  @Test
  void itOpensAndClosesATicketForEachCommittedEpisode() throws Exception {
    try (Kafka kafka = new Kafka(folder, Kafka.ALERTS);
        Processes processes = new Processes(folder)) {
      JsonNode firing = Pumps.alert(1, "firing");
      String id = firing.get("id").asText();
      kafka.sendAndAbort(firing);
      kafka.send(Kafka.ALERTS, "none", List.of(firing, Pumps.alert(1, "resolved")));
      Path root = Path.of("..").toAbsolutePath();
      Process example =
          processes.java(
              List.of(
                  "-cp",
                  root + "/cli/target/lib/*",
                  root + "/examples/ReadAlerts.java",
                  kafka.address()));
      processes.await(
          "the ticket to close", () -> processes.output(example).contains(" recovered\n"));
      assertThat(processes.output(example).lines().filter(line -> line.contains(id)))
          .satisfiesExactly(
              line -> assertThat(line).startsWith("open " + id + " \"pump-1\" \"level rose"),
              line -> assertThat(line).isEqualTo("close " + id + " recovered"));
    }
  }
}
