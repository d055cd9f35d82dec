package io.wasserwatch.error;

/** A mistake in the options. The message is one line that names the cause and the cure. */
public final class UsageException extends RuntimeException {
  public UsageException(String message) {
    super(message);
  }
}
