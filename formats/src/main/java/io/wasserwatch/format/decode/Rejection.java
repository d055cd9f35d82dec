package io.wasserwatch.format.decode;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.text.Quote;

/** Why a record becomes a dead letter. It has no stack trace, so that bad records are cheap. */
public final class Rejection extends RuntimeException {
  private final DeadLetter.Cause kind;
  private final String reason;

  public Rejection(DeadLetter.Cause kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
    this.reason = reason;
  }

  public boolean isLimit() {
    return kind == DeadLetter.Cause.LIMIT;
  }

  public DeadLetter letter(String source, byte[] original) {
    return new DeadLetter(kind, reason, source, original);
  }

  /** The same, said of one part of the record. */
  public Rejection of(String part) {
    return new Rejection(kind, Quote.of(part) + ": " + reason);
  }
}
