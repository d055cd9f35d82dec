package io.wasserwatch.detect.silence;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;

/**
 * How a stream ends in bounded input.
 *
 * @param reached how far the stream got
 * @param fileEnd where its last file ends, if there are several files; else the smallest long
 * @param silence the alerts to raise, each if the input goes on past its time
 */
public record StreamEnd(long reached, long fileEnd, List<SilenceReport> silence) {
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

  /** The stream's alerts, if it ended long before its file did, or else the whole input. */
  public List<SilenceReport> silenceBefore(long endOfInput) {
    long end = fileEnd == SilenceState.NONE ? endOfInput : fileEnd;
    return silence.stream().filter(report -> requireNonNull(report.alert()).time() < end).toList();
  }
}
