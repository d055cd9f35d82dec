package io.wasserwatch.format.table;

/** A file does not show the order of day and month. The files beside it may. */
public final class AmbiguousDatesException extends RuntimeException {
  AmbiguousDatesException(String message) {
    super(message);
  }
}
