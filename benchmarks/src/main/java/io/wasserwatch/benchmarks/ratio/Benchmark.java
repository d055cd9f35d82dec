package io.wasserwatch.benchmarks.ratio;

import io.wasserwatch.cli.terminal.Session;
import java.util.List;
import java.util.function.Consumer;

/** Measurements that share their data. */
public interface Benchmark {
  List<String> names();

  /** Whether it compares with a peer. The others compare with a budget, and run only by name. */
  default boolean hasPeer() {
    return true;
  }

  /**
   * Runs some of the {@link #names()}. Details go to the session's standard error.
   *
   * @throws RunException if the two sides' results disagree
   */
  void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception;
}
