package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.episode.Alert;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a stream ends in bounded input.
 *
 * @param reached how far the stream got
 * @param silence the alert to raise if the input goes on past its time
 */
public record StreamEnd(long reached, @Nullable Alert silence) {
  /** One stream in this many must have got to a time for the input to have reached it. */
  private static final int QUORUM = 10;

  /** Among this many streams, one alone does not set the end. */
  private static final int SEVERAL = 4;

  /**
   * The end of the input, given how far each stream got. It is not the latest time of all, or one
   * fast clock would make every other stream silent.
   */
  public static long ofInput(long[] reached) {
    long[] sorted = reached.clone();
    Arrays.sort(sorted);
    int rank = Math.max(sorted.length < SEVERAL ? 1 : 2, sorted.length / QUORUM);
    return sorted[sorted.length - rank];
  }

  /** The stream's alert, if it ended long before the input did. */
  public Optional<Alert> silenceBefore(long endOfInput) {
    return Optional.ofNullable(silence).filter(alert -> alert.time() < endOfInput);
  }
}
