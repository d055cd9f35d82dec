package io.wasserwatch.error;

/** A failure that the user can mend, such as a missing file. The message is one line. */
public final class RunException extends RuntimeException {
  public RunException(String message) {
    super(message);
  }

  public RunException(String message, Throwable cause) {
    super(message, cause);
  }
}
