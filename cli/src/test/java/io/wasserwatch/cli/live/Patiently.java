package io.wasserwatch.cli.live;

import java.time.Duration;

/** Waits for a condition, long enough for a machine under load. */
final class Patiently {
  private static final Duration DEADLINE = Duration.ofSeconds(Long.getLong("patience", 300));

  private Patiently() {}

  /** Assertions that come true in time. */
  interface Check {
    void run() throws Exception;
  }

  /** Returns once the check passes. An exception other than a failed assertion ends the wait. */
  static void until(Check check) throws Exception {
    long end = System.nanoTime() + DEADLINE.toNanos();
    while (true) {
      try {
        check.run();
        return;
      } catch (AssertionError notYet) {
        if (System.nanoTime() - end > 0) {
          throw notYet;
        }
        Thread.sleep(250);
      }
    }
  }
}
