package io.wasserwatch.detect.copy;

import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The streams to whose pairs one stream sends its windows: its followers, and itself if it follows
 * another.
 *
 * <p>A dataflow has no cycles, so a stream never learns whether a pair still agrees. It sends for a
 * number of windows after each meeting, and that number doubles with each meeting. Windows that are
 * too plain to meet in do not count.
 */
public final class Subscriptions {
  /** A copy that loses 15% of its readings meets in one window of ten, so in 64 all but surely. */
  private static final int FIRST_TERM = 64;

  private static final int LONGEST_TERM = 4_096;

  final SortedMap<String, Term> byReceiver = new TreeMap<>();

  record Term(int length, int left) {}

  /** Takes a window for a stream's pairs. */
  public interface Receiver {
    /** The last window comes with word that it is the last. */
    void send(String stream, boolean isLast);
  }

  /** Notes a meeting, at most once for each receiver and time. */
  public void renew(String receiver) {
    Term before = byReceiver.get(receiver);
    int length = before == null ? FIRST_TERM : Math.min(LONGEST_TERM, 2 * before.length());
    byReceiver.put(receiver, new Term(length, length));
  }

  /** Names the receivers of the stream's next window. */
  public void send(Shingle window, Receiver receiver) {
    int used = Math.min(1, window.run());
    byReceiver.replaceAll(
        (stream, term) -> {
          receiver.send(stream, term.left() == used);
          return new Term(term.length(), term.left() - used);
        });
    byReceiver.values().removeIf(term -> term.left() == 0);
  }

  public boolean isEmpty() {
    return byReceiver.isEmpty();
  }
}
