package io.wasserwatch.detect.silence;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * How a stream ends in bounded input.
 *
 * @param first the time of its first record
 * @param reached how far the stream got
 * @param fileEnd where its last file ends, if there are several files; else the smallest long
 * @param silence the alerts to raise, each if the input goes on past its time
 */
public record StreamEnd(long first, long reached, long fileEnd, List<SilenceReport> silence) {
  /** The stream's alerts, if it ended long before its file did, or else the whole input. */
  public List<SilenceReport> silenceBefore(InputEnds input) {
    long end = fileEnd == SilenceState.NONE ? input.endFor(first) : fileEnd;
    return silence.stream().filter(report -> requireNonNull(report.alert()).time() < end).toList();
  }
}
