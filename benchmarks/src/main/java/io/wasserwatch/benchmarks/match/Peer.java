package io.wasserwatch.benchmarks.match;

/** Another way to find near-duplicates, built over one fleet. */
interface Peer {
  /** Takes the ids of two windows that match. */
  @FunctionalInterface
  interface Matches {
    void accept(int one, int other);
  }

  /** The id of the window that it would ask about at this place in its work. */
  default int query(int place) {
    return place;
  }

  /** Reports matches of one window. A pair needs to be found from one of its ends only. */
  void search(int id, Matches matches);

  /** Makes later searches more thorough, and says whether that was possible. */
  default boolean tryHarder() {
    return false;
  }
}
