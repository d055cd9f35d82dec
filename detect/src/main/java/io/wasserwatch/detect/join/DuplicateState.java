package io.wasserwatch.detect.join;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.episode.Episodes;
import java.util.SortedMap;
import java.util.TreeMap;

/** All that the {@link DuplicateDetector} knows of one stream. */
public final class DuplicateState {
  final Episodes episodes = new Episodes();

  /** For each partner that the last window matched, the windows in a row that did. */
  final SortedMap<String, Integer> streaks = new TreeMap<>();

  @Count int outsideInARow;
  long lastCompared;

  public Episodes episodes() {
    return episodes;
  }

  /** The end of the last window that was compared with the open alert's partner. */
  public long lastCompared() {
    return lastCompared;
  }
}
