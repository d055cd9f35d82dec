package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeersIT {
  @Test
  void aLiveJobListsItsKindsAndCommandsEndItsOutlierAlerts(@TempDir Path folder) throws Exception {
    Feed feed = new Feed();
    IntStream.range(0, 6).forEach(i -> feed.add("pump-" + i, 0, Feed.END, second -> 0));
    feed.add("repaired", 0, Feed.END, Feed.raised(0, 15, Feed.END))
        .add("serviced", 0, Feed.END, Feed.raised(0, 15, Feed.END));
    Site site = new Site(Broker.shared(), "peers", folder, 3);
    site.sendToOnePartition(feed.all());
    try (Run run = site.start("--detect", "outlier", "--control", "--state-backend", "rocksdb")) {
      run.until(() -> assertThat(site.alerts()).hasSize(2));
      run.until(
          () ->
              assertThat(site.ask("peers").json())
                  .singleElement()
                  .satisfies(kind -> assertThat(kind.get("streams")).hasSize(8)));
      site.ask("relearn", "repaired").json();
      site.ask("silence", "serviced", "--for", "1h").json();
      run.until(
          () ->
              assertThat(site.alerts())
                  .extracting(
                      alert ->
                          alert.get("stream").asText()
                              + " "
                              + alert.path("reason").asText("firing"))
                  .containsExactlyInAnyOrder(
                      "repaired firing",
                      "repaired rebaselined",
                      "serviced firing",
                      "serviced expired"));
    }
  }
}
