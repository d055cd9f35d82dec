package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.Schemas;
import io.wasserwatch.cli.SmallFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsRunTest {
  @TempDir Path folder;

  @Test
  void theLabelsOfTheFileAndOfEachPatternThatFitsAddUp() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    List<String> streams = List.of("fan", "pump-1/flow", "pump-2/flow");
    for (int minute = 0; minute < 40; minute++) {
      for (int i = 0; i < streams.size(); i++) {
        double level = 100 * i + (minute >= 25 && minute < 30 ? 20 : 0);
        lines.add(
            SmallFleet.batch(
                streams.get(i),
                minute,
                DoubleStream.generate(() -> level + random.nextGaussian()).limit(100).toArray()));
      }
    }
    String yaml =
        """
        labels: {site: north, team: general}
        streams:
          "pump-*": {labels: {team: pumps}}
          "pump-2/*": {labels: {site: "", owner: "Zoë = <b>"}}
          "*": {detect: drift}
        """;
    Path page = folder.resolve("report.html");

    List<JsonNode> alerts =
        Outcome.withInput(
                String.join("\n", lines), "run", "-", "--config", config(yaml), "--report", page)
            .json();

    assertThat(
            alerts.stream()
                .map(alert -> alert.get("stream").asText() + " " + alert.get("labels"))
                .distinct())
        .containsExactlyInAnyOrder(
            "fan {\"site\":\"north\",\"team\":\"general\"}",
            "pump-1/flow {\"site\":\"north\",\"team\":\"pumps\"}",
            "pump-2/flow {\"owner\":\"Zoë = <b>\",\"team\":\"pumps\"}");
    assertThat(Schemas.ALERT.faultsIn(alerts)).isEmpty();
    assertThat(page).content().contains("\"team\":\"pumps\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{severity: high} | choose another name",
        "{my-team: a} | letters, digits and _",
        "pumps | give a value"
      })
  void aLabelThatAlertmanagerCouldNotTakeIsRefused(String labels, String cure) throws IOException {
    assertThat(Outcome.withInput("", "run", "-", "--config", config("labels: " + labels)).err())
        .contains("labels cannot be", cure);
  }

  private Path config(String yaml) throws IOException {
    return Files.writeString(folder.resolve("wasserwatch.yaml"), yaml);
  }
}
