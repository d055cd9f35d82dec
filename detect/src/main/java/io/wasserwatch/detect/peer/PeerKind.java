package io.wasserwatch.detect.peer;

import java.util.Arrays;
import java.util.List;

/** Streams that are each other's peers. Its values are on the scale of its median member. */
final class PeerKind {
  /** With fewer members, one that fails moves the median. */
  static final int SMALLEST = 4;

  final long id;

  /** That of its median windows. */
  LevelHistory history = new LevelHistory();

  /** For each round, the latest first: its normal members' mean distance from the median window. */
  double[] distances = new double[0];

  /** The members that had a window in the last round, and so far in this one. */
  transient int size;

  int counted;

  PeerKind(long id) {
    this.id = id;
  }

  void advanceTo(long round) {
    history.advanceTo(round);
    distances = LevelHistory.shifted(distances, 1);
    size = counted;
    counted = 0;
  }

  /** Takes the medians of some members' pasts as its own. */
  void summarize(List<PeerMember> members) {
    history.round = members.get(0).history.round;
    history.levels =
        Statistics.medians(members.stream().map(one -> one.toKind(one.history.levels)).toList());
    history.shape =
        Statistics.medians(
            members.stream()
                .map(one -> Arrays.stream(one.history.shape).map(cell -> cell / one.gain).toArray())
                .toList());
    history.samples =
        Statistics.median(members.stream().mapToDouble(one -> one.history.samples).toArray());
    history.windows = Statistics.known(history.levels).length;
  }
}
