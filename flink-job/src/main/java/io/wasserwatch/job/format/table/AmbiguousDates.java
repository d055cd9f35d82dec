package io.wasserwatch.job.format.table;

/** A file does not show the order of day and month. The files beside it may. */
public final class AmbiguousDates extends RuntimeException {
  AmbiguousDates(String message) {
    super(message);
  }
}
