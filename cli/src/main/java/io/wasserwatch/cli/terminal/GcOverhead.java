package io.wasserwatch.cli.terminal;

/**
 * Tells when garbage collection has crowded out the program. Java's own limit, 98% of the time with
 * under 2% of the heap freed, lets a job stand still for minutes.
 */
final class GcOverhead {
  private static final double MOST_OF_THE_TIME = 0.9;
  private static final long LEAST_MILLIS = 10_000;

  /** One collection of a large heap may take longer than that by itself. */
  private static final int LEAST_COLLECTIONS = 5;

  private boolean begun;
  private long since;
  private long collectionsBefore;
  private long millisBefore;

  /** Takes the time, and the number and duration of all collections so far, in milliseconds. */
  boolean isExcessive(long now, long collections, long millis) {
    if (!begun || millis - millisBefore < MOST_OF_THE_TIME * (now - since)) {
      begun = true;
      since = now;
      collectionsBefore = collections;
      millisBefore = millis;
    }
    return now - since >= LEAST_MILLIS && collections - collectionsBefore >= LEAST_COLLECTIONS;
  }
}
