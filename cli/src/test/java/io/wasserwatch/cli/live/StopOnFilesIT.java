package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ctrl-C during a run on files. */
class StopOnFilesIT {

  @TempDir Path folder;

  @Test
  void aStopIsAnsweredAndIsNoComplaintAboutTheFile() throws Exception {
    Path csv =
        Files.write(
            folder.resolve("long.csv"),
            IntStream.range(0, 500_000)
                .mapToObj(i -> i == 0 ? "time,flow" : (1_700_000_000 + i) + "," + i % 97 + ".5")
                .toList());
    // The run opens this file just before it starts its cluster.
    Path scores = folder.resolve("scores.jsonl");
    try (Product run =
        new Product(
            folder, Map.of(), "run", List.of(csv.toString(), "--scores", scores.toString()))) {
      run.until(() -> assertThat(scores).exists());
      assertThat(run.ctrlC()).isEqualTo(130);
      assertThat(run.printed())
          .contains("Ctrl-C again exits at once", "stopped")
          .doesNotContain("no samples");
    }
  }
}
