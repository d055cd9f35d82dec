package io.wasserwatch.detect.silence;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * How a stream ends in bounded input.
 *
 * @param stretches the start and the end of each stretch in which it reported. A silence that is
 *     longer than all before it, as when a clock jumps ahead, begins a new one
 * @param fileEnd where its last file ends, if there are several files; else the smallest long
 * @param silence the alerts to raise, each if the input goes on past its time
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record StreamEnd(long[] stretches, long fileEnd, List<SilenceReport> silence) {
  /** The stream's alerts, if it ended long before its file did, or else the whole input. */
  public List<SilenceReport> silenceBefore(InputEnds input) {
    long end =
        fileEnd == SilenceState.NONE ? input.endFor(stretches[stretches.length - 2]) : fileEnd;
    return silence.stream().filter(report -> requireNonNull(report.alert()).time() < end).toList();
  }
}
