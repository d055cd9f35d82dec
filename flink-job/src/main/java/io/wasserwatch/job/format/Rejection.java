package io.wasserwatch.job.format;

import io.wasserwatch.job.format.text.Quote;

/** Why a record becomes a dead letter. It has no stack trace, so that bad records are cheap. */
final class Rejection extends RuntimeException {
  private final DeadLetter.Cause kind;
  private final String reason;

  Rejection(DeadLetter.Cause kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
    this.reason = reason;
  }

  boolean isLimit() {
    return kind == DeadLetter.Cause.LIMIT;
  }

  DeadLetter letter(String source, byte[] original) {
    return new DeadLetter(kind, reason, source, original);
  }

  /** The same, said of one part of the record. */
  Rejection of(String part) {
    return new Rejection(kind, Quote.of(part) + ": " + reason);
  }
}
