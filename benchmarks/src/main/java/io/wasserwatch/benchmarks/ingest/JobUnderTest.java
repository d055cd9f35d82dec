package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** A job that reads a workload's topic. */
interface JobUnderTest {
  /**
   * Builds the job.
   *
   * @return says when the job has been through the whole workload
   */
  BooleanSupplier build(LocalJob job, Workload workload, Settings settings);

  /** Fails unless the finished job found what was planted, and little else. */
  void verify(Workload workload);

  /** Every planted stream must be found, and others may be one in a hundred. */
  static void requireFound(String what, Set<String> planted, Set<String> found, Workload workload) {
    long others = found.stream().filter(stream -> !planted.contains(stream)).count();
    if (!found.containsAll(planted) || others > workload.streams() / 100) {
      throw new RunException(
          what
              + " found "
              + (found.size() - others)
              + " of "
              + planted.size()
              + " planted streams, and "
              + others
              + " others");
    }
  }
}
