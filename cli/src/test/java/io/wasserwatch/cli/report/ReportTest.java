package io.wasserwatch.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  @Test
  void aLongHistoryKeepsItsExtremesItsPeakAndItsMeanInAnyOrder() {
    List<Score> scores = new ArrayList<>();
    for (int minute = -5_000; minute < 5_000; minute++) {
      scores.add(Made.score("s", minute, minute == 777 ? 1_000 : 0, minute == 777 ? 9 : 0.5));
    }
    Collections.shuffle(scores, new Random(1));
    StreamHistory history = new StreamHistory();
    scores.forEach(score -> history.add(score, 100));

    assertThat(history.slots()).hasSizeBetween(50, 100);
    assertThat(history.slots().stream().map(ChartPoint::end).toList()).isSorted();
    assertThat(history.slots().stream().mapToLong(ChartPoint::windows).sum()).isEqualTo(10_000);
    assertThat(history.slots())
        .filteredOn(slot -> slot.bands().get(6) > 1)
        .singleElement()
        .satisfies(
            slot -> {
              assertThat(slot.bands()).startsWith(0.0).endsWith(1_001.0);
              assertThat(slot.bands().get(3))
                  .isCloseTo(0.5 + 1_000.0 / slot.windows(), within(1e-9));
              assertThat(slot.worst().distance()).isEqualTo(9);
            });
  }

  @Test
  void aFullLogKeepsOpenEpisodesAndThenTheLatest() {
    ListedEpisodes log = new ListedEpisodes(3);
    log.add(Made.recordOf(Made.drift("open", 0)));
    for (int minute = 1; minute <= 10; minute++) {
      Alert firing = Made.drift("s" + minute, minute);
      log.add(Made.recordOf(firing));
      log.add(Made.recordOf(Made.recovery(firing)));
    }
    assertThat(log.episodes())
        .extracting(episode -> episode.first().stream())
        .containsExactly("open", "s10", "s9");
    assertThat(log.leftOut()).isEqualTo(8);
  }

  @Test
  void recordsThatComeAgainAfterARestartAreOneEpisode() {
    Alert firing = Made.drift("s", 5);
    ListedEpisodes log = new ListedEpisodes(3);
    List.of(firing, Made.recovery(firing), firing).forEach(one -> log.add(Made.recordOf(one)));
    assertThat(log.episodes())
        .containsExactly(
            new Episode<>(Made.recordOf(firing), Made.recordOf(Made.recovery(firing))));
  }

  @Test
  void thePageIsGivenItsIncidentsAndTheirAlertsInOrder() throws IOException {
    Path page = folder.resolve("report.html");
    try (Report report = Report.ofBoundedRun(page, folder)) {
      report.add(AlertJson.of(Made.drift("lone", 9)));
      report.add(
          AlertJson.of(Made.drift("pump/early", 1).inIncident("one", Alert.Severity.WARNING)));
      report.add(
          AlertJson.of(Made.drift("pump/grave", 2).inIncident("one", Alert.Severity.CRITICAL)));
      report.write("a pump", 3, 0, List.of());
    }
    JsonNode data = dataOf(page);
    Function<JsonNode, String> streamAt =
        place -> data.get("alerts").get(place.asInt()).get("stream").asText();
    assertThat(data.at("/incidents/0/stream").asText()).isEqualTo("2 streams of pump");
    assertThat(data.at("/incidents/0/members").valueStream().map(streamAt))
        .containsExactly("pump/grave", "pump/early");

    assertThat(streamAt.apply(data.at("/incidents/1"))).isEqualTo("lone");
  }

  @Test
  void aLiveRunForgetsTheOldWindowsOfQuietStreamsAlone() throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    Path page = folder.resolve("report.html");
    try (Report report = new Report(page, scratch, 200)) {
      for (int minute = 0; minute < 5_000; minute++) {
        report.add(Made.score("early", minute, 0, 0.5));
        report.add(Made.score("late", minute, 0, 0.5));
        if (minute == 50 || minute == 4_949) {
          report.add(AlertJson.of(Made.drift(minute == 50 ? "early" : "late", minute)));
        }
      }
      assertThat(scratch.toFile().list()).hasSize(2);
      report.write("live", 2, 10_000, List.of());
    }
    JsonNode histories = dataOf(page).get("histories");
    assertThat(histories.get(0).get("slots").size()).isBetween(600, 1_200);
    // The late one has the two segments, of 100 of its windows each, that were there when it
    // alerted.
    assertThat(histories)
        .extracting(one -> one.get("slots").valueStream().mapToInt(row -> row.get(2).asInt()).sum())
        .containsExactly(5_000, 200);
  }

  @Test
  void quietStreamsTakeNoRoomInThePage() throws IOException {
    Path page = Made.fleetReport(folder, 20);
    assertThat(Files.size(page)).isLessThan(350_000);
    assertThat(dataOf(page).get("histories")).hasSize(20);
  }

  @Test
  void anEarlierPageOutlivesARunThatFails() throws IOException {
    Path page = Files.writeString(folder.resolve("report.html"), "earlier");
    Report.ofBoundedRun(page, folder).close();
    Report.ofBoundedRun(folder.resolve("new.html"), folder).close();
    assertThat(page).hasContent("earlier");
    assertThat(folder.resolve("new.html")).doesNotExist();
  }

  @Test
  void roundingKeepsASmallSpreadOnALargeLevelBesideAWildValue() {
    assertThat(Digits.of(List.of(101325.01234, 101325.1, 101325.15678, 101325.3, 1e15)))
        .extracting(BigDecimal::doubleValue)
        .containsExactly(101325.012, 101325.1, 101325.157, 101325.3, 1e15);
  }

  private static JsonNode dataOf(Path page) throws IOException {
    return Outcome.parse(
        Files.readString(page).split("application/json\">", -1)[1].split("</script>", -1)[0]);
  }
}
