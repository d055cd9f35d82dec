package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevicesIT {
  @Test
  void aSilenceOfItsSensorsSilencesTheDevice(@TempDir Path folder) throws Exception {
    Feed feed =
        new Feed()
            .addDevice("booster", 20, Feed.END)
            .add("marker", 0, Feed.END, Feed.raised(0, 45, 99));
    Site site = new Site(folder);
    site.send(feed.between(0, 24.9));
    try (Run run = site.start("--detect", "drift,joint", "--control")) {
      run.until(() -> assertThat(site.firing()).containsExactly("joint booster"));
      Instant sent = Instant.now().truncatedTo(ChronoUnit.MILLIS);
      Outcome silence = site.ask("silence", "booster/*", "--for", "1h");
      assertThat(silence.err()).contains("fits 2 streams");
      assertThat(Instant.parse(silence.json().get(0).get("time").asText()))
          .as("the job's clock")
          .isAfterOrEqualTo(sent);
      site.send(feed.between(24.9, Feed.END));
      run.until(() -> assertThat(site.firing()).contains("drift marker"));
    }
    assertThat(site.alerts())
        .filteredOn(alert -> alert.get("type").asText().equals("joint"))
        .extracting(alert -> alert.path("reason").asText("firing"))
        .containsExactly("firing", "expired");
  }
}
