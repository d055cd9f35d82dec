package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What a live job does for its user unasked. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class DefaultsIT {
  @TempDir Path folder;

  @Test
  void aJobWithoutAStateFolderListensNowhereAndResumesFromAPrivateOne() throws Exception {
    Site site = new Site(folder);
    List<String> flags = site.flags();
    flags.removeAll(List.of("--state-dir", site.state().toString()));
    Path state =
        folder
            .resolve("state-home/wasserwatch")
            .resolve(site.broker.admin().describeCluster().clusterId().get())
            .resolve(site.name);
    site.send(Site.USUAL.all());

    try (Product run = new Product(folder, Map.of(), "run", flags)) {
      run.until(() -> site.assertAlerts(Site.usualAlerts()));
      assertThat(run.listening()).isEmpty();
      assertThat(run.ctrlC()).isZero();
      assertThat(run.printed()).contains("The state is kept in " + state);
    }
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(state)))
        .isEqualTo("rwx------");

    try (Product run = new Product(folder, Map.of(), "run", flags)) {
      run.until(() -> assertThat(run.printed()).contains("Resuming"));
      assertThat(run.ctrlC()).isZero();
    }
    site.assertAlerts(Site.usualAlerts());
  }

  @Test
  void theDashboardTakesNoOrders() throws Exception {
    try (Run run = new Site(folder).start("--web-ui")) {
      Rest rest = new Rest(URI.create(run.said().replaceFirst("(?s).* at (\\S+).*", "$1")));
      String job = rest.job();

      assertThat(rest.page("/")).contains("Apache Flink Web Dashboard");
      for (String order : List.of("/stop", "/savepoints", "/checkpoints")) {
        assertThat(rest.statusOf("POST", job + order)).as(order).isEqualTo(404);
      }
      assertThat(rest.statusOf("POST", "/jobs")).isEqualTo(404);
      assertThat(rest.statusOf("PATCH", job)).isEqualTo(404);
      assertThat(rest.statusOf("DELETE", "/cluster")).isEqualTo(404);
      assertThat(rest.statusOf("GET", job + "/yarn-cancel")).isEqualTo(404);
      assertThat(rest.statusOf("GET", job + "/yarn-stop")).isEqualTo(404);
      run.until(() -> assertThat(rest.json(job).get("state").asText()).isEqualTo("RUNNING"));
    }
  }
}
