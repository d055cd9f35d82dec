package io.wasserwatch.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.parser.Settings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fills the heap of another process. */
class MemoryWatchTest {
  private static final List<long[]> KEPT = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"throws", "exits", "struggles"})
  void aJobWithAFullHeapEndsWithOneLineOfAdvice(String how, @TempDir Path folder) throws Exception {
    File log = folder.resolve("log").toFile();
    Process job =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseParallelGC",
                "-cp",
                System.getProperty("java.class.path"),
                MemoryWatchTest.class.getName(),
                how,
                Files.createDirectory(folder.resolve("scratch")).toString())
            .redirectError(log)
            .start();
    try {
      assertThat(job.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      job.destroyForcibly();
    }

    assertThat(job.exitValue()).isEqualTo(1);
    assertThat(log)
        .hasContent(
            "wasserwatch: out of memory; run the same command with more heap, as in JAVA_OPTS=-Xmx64m, and so on");
  }

  public static void main(String[] args) throws Exception {
    Terminal terminal = Terminal.ofProcess();
    try {
      MemoryWatch.run(
          new Session(terminal, Settings.DEFAULTS, true, Path.of(args[1])),
          ", and so on",
          () -> fillTheHeap(args[0]));
    } catch (RunException explained) {
      terminal.error(Failures.explain(explained));
      System.exit(1);
    }
  }

  @SuppressWarnings("SystemExitOutsideMain") // As Flink does.
  private static void fillTheHeap(String how) {
    while (true) {
      try {
        KEPT.add(new long[1_000]);
      } catch (OutOfMemoryError full) {
        if (how.equals("throws")) {
          KEPT.clear();
          throw new IllegalStateException(full);
        } else if (how.equals("exits")) {
          KEPT.clear();
          System.exit(239);
        }
      }
    }
  }
}
