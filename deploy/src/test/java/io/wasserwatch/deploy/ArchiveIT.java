package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The release archive, as a stranger would unpack and start it. */
class ArchiveIT {
  @Test
  @Timeout(300)
  void theDemoRunsThroughALinkFromAPathWithSpacesAndLeavesOnlyItsReport(@TempDir Path root)
      throws Exception {
    Path home = Files.createDirectories(root.resolve("my tools"));
    Path work = Files.createDirectories(root.resolve("some folder"));
    Path temporary = Files.createDirectories(root.resolve("tmp"));
    String unpacked = "wasserwatch-" + System.getProperty("wasserwatch.version");
    Path archive = Path.of("target", unpacked + ".tar.gz").toAbsolutePath();
    assertThat(
            new ProcessBuilder("tar", "-xzf", archive.toString(), "-C", home.toString())
                .start()
                .waitFor())
        .isZero();
    assertThat(home.resolve(unpacked + "/flink/wasserwatch-job.jar"))
        .hasSameBinaryContentAs(Path.of("target", "wasserwatch-job.jar"));
    assertThat(home.resolve(unpacked + "/CHANGELOG.md")).exists();
    Path link =
        Files.createSymbolicLink(
            root.resolve("ww"), Path.of("my tools", unpacked, "bin", "wasserwatch"));

    ProcessBuilder demo =
        new ProcessBuilder(link.toString(), "demo", "--output", "text")
            .directory(work.toFile())
            .redirectOutput(root.resolve("out").toFile())
            .redirectError(root.resolve("err").toFile());
    demo.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
    demo.environment().put("WASSERWATCH_CACHE", "none");
    Process process = demo.start();
    try {
      assertThat(process.waitFor()).as(Files.readString(root.resolve("err"))).isZero();
    } finally {
      process.destroyForcibly();
    }

    assertThat(Files.readString(root.resolve("out")))
        .contains(
            "tank-4/level: carries the same feed as tank-1/level",
            "peers predict",
            "curve changed between",
            "SILENT",
            "Alerts for which nothing was planted: 0.")
        .doesNotContain("NOT FOUND");
    assertThat(Files.readString(root.resolve("err")))
        .contains("0 dead letters")
        .doesNotContain("WARN", "Exception", "SLF4J", "log4j");
    assertThat(temporary).isEmptyDirectory();
    assertThat(work.toFile().list()).containsExactly("wasserwatch-report.html");
  }
}
