package io.wasserwatch.detect.silence;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Where bounded input ends. That is not the latest time of all, or one fast clock would make every
 * other stream silent.
 *
 * <p>Streams that begin or go on after a break longer than all before it, as under a clock that is
 * years off, are a period of their own. They do not show that the input of the others went on.
 */
public final class InputEnds {
  /** One stream in this many must have got to a time for the input to have reached it. */
  private static final int QUORUM = 10;

  /** Among this many streams, one alone does not set the end. */
  private static final int SEVERAL = 4;

  /** The end of each period, by its start. */
  private final NavigableMap<Long, Long> ends = new TreeMap<>();

  /** Takes the start and the end of each stretch in which a stream reported. */
  public InputEnds(Collection<long[]> streams) {
    long start = 0;
    long latest = 0;
    List<Long> reached = new ArrayList<>();
    for (long[] stream :
        streams.stream().sorted(Comparator.comparingLong(one -> one[0])).toList()) {
      if (reached.isEmpty() || stream[0] - latest > latest - start) {
        endPeriod(start, reached);
        start = stream[0];
        latest = start;
      }
      latest = Math.max(latest, stream[1]);
      reached.add(stream[1]);
    }
    endPeriod(start, reached);
  }

  private void endPeriod(long start, List<Long> reached) {
    if (!reached.isEmpty()) {
      reached.sort(Comparator.reverseOrder());
      int rank = Math.max(reached.size() < SEVERAL ? 1 : 2, reached.size() / QUORUM);
      ends.put(start, reached.get(rank - 1));
      reached.clear();
    }
  }

  /** The end for one of the streams, given the start of its last stretch. */
  public long endFor(long first) {
    return requireNonNull(ends.floorEntry(first)).getValue();
  }
}
