package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevicesIT {
  @Test
  void jointDriftAndIncidentsAreTheSameAcrossARestartAndARescaleAsInAFile(@TempDir Path folder)
      throws Exception {
    Feed feed = new Feed().addDevice("press", 20, 30);
    for (int i = 0; i < 3; i++) {
      feed.add("pump/" + i, 0, Feed.END, Feed.raised(100 * i, 21 + 2 * i, 33));
    }
    List<JsonNode> expected = feed.undisturbed("--detect", "drift,joint");
    assertThat(expected).filteredOn(alert -> alert.get("type").asText().equals("joint")).hasSize(2);
    assertThat(
            expected.stream()
                .filter(alert -> alert.get("stream").asText().startsWith("pump"))
                .map(alert -> alert.get("incident"))
                .distinct())
        .hasSize(1);
    Site site = new Site(folder);
    site.send(feed.between(0, 24.5));
    try (Run run = site.start("--detect", "drift,joint")) {
      run.untilAlerted(expected, 23);
      run.stop();
    }
    site.send(feed.between(24.5, Feed.END));
    try (Run run = site.start("--detect", "drift,joint", "--parallelism", 2)) {
      run.finishWith(expected);
    }
    assertThat(site.alerts().stream().map(DevicesIT::rating))
        .containsExactlyInAnyOrderElementsOf(expected.stream().map(DevicesIT::rating).toList());
  }

  private static String rating(JsonNode alert) {
    return alert.get("id") + " " + alert.get("incident") + " " + alert.get("severity");
  }
}
