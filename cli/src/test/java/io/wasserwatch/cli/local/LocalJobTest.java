package io.wasserwatch.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalJobTest {
  @Test
  void aJobThatIsTooLargeForOneMessageRunsWithoutTheBlobServer(@TempDir Path scratch)
      throws Exception {
    byte[] history = new byte[12 << 20];
    List<Integer> results = new CopyOnWriteArrayList<>();

    try (LocalJob job = new LocalJob(new Configuration(), scratch)) {
      job.deliver(job.env().fromSequence(1, 1).map(one -> history.length), "results", results::add);
      job.start("large");
      job.await();
    }

    assertThat(results).containsExactly(12 << 20);
  }
}
