package io.wasserwatch.detect.time;

import java.io.Serializable;

/**
 * How long windows wait, in milliseconds.
 *
 * @param lateness the disorder that is tolerated
 * @param idle the further wait before a quiet stream's window closes
 */
public record TimeTolerance(long lateness, long idle) implements Serializable {
  /** How far a stream may be ahead of the fleet and still count as in step. */
  public long lead() {
    return lateness + idle;
  }
}
