package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@EnabledOnOs(OS.LINUX)
class CrashIT {
  @Test
  void killsARescaleAndAPauseLoseAndRepeatNothingAndCtrlCStopsCleanly(@TempDir Path folder)
      throws Exception {
    Site site = new Site(folder);
    List<JsonNode> expected = Site.usualAlerts();

    site.send(Site.USUAL.between(0, 16.5));
    try (Product run = new Product(folder, Map.of(), "run", site.flags())) {
      run.until(
          () ->
              site.assertAlerts(
                  expected.stream().filter(alert -> Feed.secondOf(alert) <= 16).toList()));
      assertThat(run.listening()).isEmpty();
    }

    site.send(Site.USUAL.between(16.5, 28.5));
    try (Product run =
        new Product(
            folder,
            Map.of(),
            "run",
            site.flags("--parallelism", 2, "--checkpoint-interval", "10m"))) {
      // Killed with alerts in open transactions.
      run.until(() -> assertThat(run.printed()).contains("Resuming", "\"stream\":\"s2\""));
    }

    site.send(Site.USUAL.between(28.5, Feed.END));
    // The pause is longer than --idle, and must not close the half-filled windows.
    try (Product run = new Product(folder, Map.of(), "run", site.flags("--idle", "200ms"))) {
      run.until(() -> site.assertAlerts(expected));
      assertThat(run.ctrlC()).isZero();
      assertThat(run.printed()).doesNotContain("warning: ", "Exception");
    }
    site.assertAlerts(expected);
    assertThat(site.deadLetters()).isEmpty();
    assertThat(site.state().resolve("savepoints")).isNotEmptyDirectory();
  }
}
