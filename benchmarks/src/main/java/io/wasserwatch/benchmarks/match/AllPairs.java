package io.wasserwatch.benchmarks.match;

import java.util.stream.IntStream;

/** Holds a window against every earlier one, and stops at the first match. */
final class AllPairs implements Peer {
  private final Rows rows;

  AllPairs(Fleet fleet) {
    rows = new Rows(fleet, IntStream.range(0, fleet.size()).toArray());
  }

  @Override
  public void search(int id, Matches matches) {
    int found = rows.firstMatch(id, 0, id);
    if (found < id) {
      matches.accept(id, found);
    }
  }
}
