package io.wasserwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher as the archive has it, with a Java whose run for the class archive never ends. */
class LauncherTest {
  @TempDir Path folder;

  @Test
  void theRunForTheClassArchiveIsKilledAtItsTimeLimit() throws Exception {
    // A clock that stands until the run has begun, and then races.
    script("tools/sleep", "until [ -s \"$JAVA_HOME/pid\" ]; do /bin/sleep 0.1; done");

    assertEnds(startTheRun());
  }

  @Test
  void theRunForTheClassArchiveIsKilledWhenTheProductIsDeleted() throws Exception {
    long run = startTheRun();
    assertThat(ProcessHandle.of(run)).isPresent();

    Files.delete(folder.resolve("wasserwatch.jar"));

    assertEnds(run);
  }

  private long startTheRun() throws Exception {
    script(
        "bin/java",
        "case $* in *ArchiveClassesAtExit*) echo $$ >\"$JAVA_HOME/pid\"; exec /bin/sleep 200 ;; esac");
    Path launcher = Files.copy(Path.of("../wasserwatch"), folder.resolve("bin/wasserwatch"));
    Files.createFile(folder.resolve("wasserwatch.jar"));
    ProcessBuilder builder = new ProcessBuilder("bash", launcher.toString(), "run");
    builder.environment().remove("JAVA_OPTS");
    builder.environment().put("JAVA_HOME", folder.toString());
    builder.environment().put("WASSERWATCH_CACHE", folder.resolve("cache").toString());
    builder.environment().put("PATH", folder.resolve("tools") + ":" + System.getenv("PATH"));
    assertThat(builder.start().waitFor()).isZero();
    Path pid = folder.resolve("pid");
    for (int i = 0; i < 600 && pid.toFile().length() == 0; i++) {
      Thread.sleep(100);
    }
    return Long.parseLong(Files.readString(pid).strip());
  }

  private void script(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + text + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private static void assertEnds(long pid) {
    ProcessHandle.of(pid)
        .ifPresent(run -> assertThat(run.onExit()).succeedsWithin(Duration.ofSeconds(100)));
  }
}
