package io.wasserwatch.detect.signal;

import io.wasserwatch.detect.signal.SignalRecognizer.Change;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A stream's type over time. Readings are recognised as they come, but windows close later, so a
 * change waits here until the windows have reached it.
 */
final class TypeTimeline {
  /** The type of the latest window that has closed. */
  SignalType closed = SignalType.GAUGE;

  /** Whether a change has made the past void, and nobody has acted on that yet. */
  boolean mustStartOver;

  /** Since when the stream is known to report on change; the largest long if it does not. */
  long onChangeSince = Long.MAX_VALUE;

  /** A window that begins before this time holds readings of two types. */
  private long validFrom = Long.MIN_VALUE;

  private final NavigableMap<Long, Change> ahead = new TreeMap<>();

  void add(Change change) {
    SortedMap<Long, Change> overtaken = ahead.tailMap(change.from());
    boolean voidsPast =
        change.voidsPast() || overtaken.values().stream().anyMatch(Change::voidsPast);
    overtaken.clear();
    ahead.put(change.from(), new Change(change.from(), change.type(), voidsPast));
    onChangeSince =
        change.type().kind() == SignalType.Kind.ON_CHANGE
            ? Math.min(onChangeSince, change.from())
            : Long.MAX_VALUE;
  }

  SignalType at(long time) {
    Map.Entry<Long, Change> change = ahead.floorEntry(time);
    return change == null ? closed : change.getValue().type();
  }

  /** Whether an open window may be of this kind. */
  boolean includes(SignalType.Kind kind) {
    return closed.kind() == kind
        || ahead.values().stream().anyMatch(change -> change.type().kind() == kind);
  }

  /** Goes on to a window that has closed, and returns whether all of it is of one type. */
  boolean advance(long start, long closesAt) {
    while (!ahead.isEmpty() && ahead.firstKey() < closesAt) {
      Change change = ahead.pollFirstEntry().getValue();
      closed = change.type();
      mustStartOver |= change.voidsPast();
      validFrom = change.voidsPast() ? change.from() : validFrom;
    }
    return start >= validFrom;
  }

  /** Makes the latest type that of all times, because the stream's time begins anew. */
  void collapse() {
    advance(Long.MAX_VALUE, Long.MAX_VALUE);
    validFrom = Long.MIN_VALUE;
    onChangeSince = onChangeSince == Long.MAX_VALUE ? onChangeSince : Long.MIN_VALUE;
  }
}
